// A TIFF file as directories and blobs that a test can edit.

#ifndef TESTS_SUPPORT_TIFF_TIFF_FILE_H_
#define TESTS_SUPPORT_TIFF_TIFF_FILE_H_

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace sluice::test {

// TIFF 6.0 appendix A and Technical Note 2.
namespace tiff_tag {
inline constexpr uint16_t kNewSubfileType = 254;
inline constexpr uint16_t kImageWidth = 256;
inline constexpr uint16_t kImageLength = 257;
inline constexpr uint16_t kBitsPerSample = 258;
inline constexpr uint16_t kCompression = 259;
inline constexpr uint16_t kPhotometric = 262;
inline constexpr uint16_t kImageDescription = 270;
inline constexpr uint16_t kMake = 271;
inline constexpr uint16_t kStripOffsets = 273;
inline constexpr uint16_t kOrientation = 274;
inline constexpr uint16_t kSamplesPerPixel = 277;
inline constexpr uint16_t kRowsPerStrip = 278;
inline constexpr uint16_t kStripByteCounts = 279;
inline constexpr uint16_t kXResolution = 282;
inline constexpr uint16_t kYResolution = 283;
inline constexpr uint16_t kPlanarConfiguration = 284;
inline constexpr uint16_t kResolutionUnit = 296;
inline constexpr uint16_t kTileWidth = 322;
inline constexpr uint16_t kTileLength = 323;
inline constexpr uint16_t kTileOffsets = 324;
inline constexpr uint16_t kTileByteCounts = 325;
inline constexpr uint16_t kSubIfds = 330;
inline constexpr uint16_t kExtraSamples = 338;
inline constexpr uint16_t kSampleFormat = 339;
inline constexpr uint16_t kJpegTables = 347;
inline constexpr uint16_t kJpegProc = 512;
inline constexpr uint16_t kJpegInterchangeFormat = 513;
inline constexpr uint16_t kJpegInterchangeFormatLength = 514;
inline constexpr uint16_t kJpegRestartInterval = 515;
inline constexpr uint16_t kJpegLosslessPredictors = 517;
inline constexpr uint16_t kJpegQTables = 519;
inline constexpr uint16_t kJpegDcTables = 520;
inline constexpr uint16_t kJpegAcTables = 521;
inline constexpr uint16_t kYCbCrCoefficients = 529;
inline constexpr uint16_t kYCbCrSubSampling = 530;
inline constexpr uint16_t kYCbCrPositioning = 531;
inline constexpr uint16_t kReferenceBlackWhite = 532;
inline constexpr uint16_t kXmp = 700;
inline constexpr uint16_t kIccProfile = 34675;
inline constexpr uint16_t kDngVersion = 50706;
inline constexpr uint16_t kDngPrivateData = 50740;
}  // namespace tiff_tag

enum class TiffType : uint16_t {
  kAscii = 2,
  kShort = 3,
  kLong = 4,
  kRational = 5,
  kUndefined = 7,
  kLong8 = 16,
};

// A number, to which the offset or the size of one of the page's blobs may be
// added when the file is written.
struct TiffValue {
  uint64_t number = 0;
  std::optional<size_t> offset_of = std::nullopt;
  std::optional<size_t> size_of = std::nullopt;
};

struct TiffEntry {
  uint16_t tag = 0;
  TiffType type = TiffType::kLong;
  // Two for each rational.
  std::vector<TiffValue> values = {};
  // Overrides the true count.
  std::optional<uint64_t> count = std::nullopt;
};

// The setters keep the entries sorted, and return the page.
struct TiffPage {
  TiffPage& Set(TiffEntry entry);
  TiffPage& SetShorts(uint16_t tag, const std::vector<int>& values);
  TiffPage& SetLong(uint16_t tag, uint64_t value);
  TiffPage& SetRationals(uint16_t tag, std::initializer_list<double> values);
  TiffPage& SetBytes(uint16_t tag, std::span<const uint8_t> bytes);
  TiffPage& SetText(uint16_t tag, std::string_view text);
  TiffPage& Remove(uint16_t tag);
  // Lists the blobs from `first_blob` on as the strips or tiles.
  TiffPage& ListSegments(bool tiled, size_t first_blob = 0);

  // Aborts if there is no such entry.
  TiffEntry& Find(uint16_t tag);

  // A file of this page alone, with its directory first.
  std::vector<uint8_t> Bytes() const;

  std::vector<TiffEntry> entries = {};
  std::vector<std::vector<uint8_t>> blobs = {};
  // The order of the blobs in the file. Empty: as they are listed.
  std::vector<size_t> blob_order = {};
  // The page that the directory points to, if not the one after it.
  std::optional<size_t> next_page = std::nullopt;
};

// Each directory is followed by its values, and stands before or after its
// blobs.
struct TiffFile {
  std::vector<uint8_t> Bytes() const;

  std::vector<TiffPage> pages = {};
  bool directory_first = true;
  bool big_endian = false;
  bool bigtiff = false;
};

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_TIFF_TIFF_FILE_H_
