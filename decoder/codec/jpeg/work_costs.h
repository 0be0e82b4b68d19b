// What JPEG decoding is charged, in the budget's steps. Huffman symbols are not
// listed: each takes at least a bit of input, which pays for it.

#ifndef DECODER_CODEC_JPEG_WORK_COSTS_H_
#define DECODER_CODEC_JPEG_WORK_COSTS_H_

#include <cstddef>
#include <cstdint>

namespace sluice::jpeg {

inline constexpr uint64_t kWorkPerFrameComponent = 300;
inline constexpr uint64_t kWorkPerScan = 300;
inline constexpr uint64_t kWorkPerHuffmanTable = 1500;
inline constexpr uint64_t kWorkPerInterval = 30;
inline constexpr uint64_t kWorkPerMcuRow = 40;

// Clearing memory that may never have been touched. Up to four components take
// about what an ordinary picture pays for too; more are charged in full, at the
// price of page faults in a slow virtual machine.
constexpr uint64_t WorkToClear(uint64_t bytes, size_t components) {
  return 1 + (components <= 4 ? bytes / 3 : bytes * 2);
}

// A block passed by a scan, and one concealed with zero bits.
inline constexpr uint64_t kWorkPerBlockVisit = 2;
inline constexpr uint64_t kWorkPerConcealedBlock = 150;

inline constexpr uint64_t kWorkPerArithmeticBlock = 12;
inline constexpr uint64_t kWorkPerDecision = 3;
inline constexpr uint64_t kWorkPerStatisticsReset = 100;

// Per block: the 8-bit inverse DCT, the wider one, and smoothing.
inline constexpr uint64_t kWorkPerIdct = 16;
inline constexpr uint64_t kWorkPerWideIdct = 100;
inline constexpr uint64_t kWorkPerSmoothedBlock = 60;

// A sample that is predicted, or added to its reference.
inline constexpr uint64_t kWorkPerSample = 2;

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_WORK_COSTS_H_
