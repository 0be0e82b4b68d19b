// The description of a JPEG test file.

#ifndef TESTS_SUPPORT_JPEG_SPEC_H_
#define TESTS_SUPPORT_JPEG_SPEC_H_

#include <cstdint>
#include <vector>

namespace sluice::test {

// Numbered as the low bits of the SOF marker.
enum class Process : uint8_t { kBaseline, kExtended, kProgressive, kLossless };

enum class HuffmanTables : uint8_t {
  kOptimal,   // Made for each scan, and written before it.
  kComplete,  // The same, with a code for every symbol, used or not.
  kStandard,  // T.81 Annex K: the same in every file. For 8 bits, sequential.
};

struct Sampling {
  int horizontal = 1;
  int vertical = 1;
};

struct ScanSpec {
  // Indices into JpegSpec::sampling.
  std::vector<int> components = {};
  // Ss, Se, Ah and Al. A lossless scan takes these from the JpegSpec.
  int start = 0;
  int end = 63;
  int high = 0;
  int low = 0;
};

// T.81 F.1.4.4: L, U and Kx. A DAC segment is written unless all are default.
struct Conditioning {
  int lower = 0;
  int upper = 1;
  int split = 5;

  friend bool operator==(const Conditioning&, const Conditioning&) = default;
};

// A frame of a hierarchical file that corrects the one before.
struct DifferentialFrame {
  Process process = Process::kLossless;
  bool doubles_width = true;
  bool doubles_height = true;
};

struct JpegSpec {
  int width = 32;
  int height = 24;
  int precision = 8;
  // Baseline becomes extended where the other settings need that.
  Process process = Process::kBaseline;
  bool arithmetic = false;
  // One for each component. The first uses tables 0, the others tables 1.
  std::vector<Sampling> sampling = {{2, 2}, {1, 1}, {1, 1}};
  // Empty: 1, 2, 3 and so on.
  std::vector<uint8_t> identifiers = {};
  // Empty: as few scans as are allowed or, for a progressive frame, a script
  // with spectral selection and successive approximation.
  std::vector<ScanSpec> scans = {};
  // In MCUs; in a lossless frame, in rows of MCUs.
  int restart_interval = 0;
  // The DC quantiser; the others grow from it. 1 makes them all 1.
  int quantizer = 6;
  int predictor = 1;
  int point_transform = 0;
  HuffmanTables tables = HuffmanTables::kOptimal;
  Conditioning conditioning = {};
  // Writes a height of zero, and a DNL segment after the first scan.
  bool dnl = false;
  // Makes the file hierarchical. The last frame has the picture's size.
  std::vector<DifferentialFrame> differential_frames = {};
  // Writes a JFIF segment, if there are 1 or 3 components of 8-bit DCT.
  bool jfif = true;
  // Chooses the picture, when none is given.
  uint64_t seed = 1;
};

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_SPEC_H_
