// The two entropy coders of the JPEG builder.

#ifndef TESTS_SUPPORT_JPEG_SCAN_ENCODER_H_
#define TESTS_SUPPORT_JPEG_SCAN_ENCODER_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "tests/support/jpeg/spec.h"
#include "tests/support/jpeg/transform.h"

namespace sluice::test {

struct CodedScan {
  // The payload of the DHT segment it needs, if any.
  std::vector<uint8_t> tables;
  std::vector<uint8_t> data;
};

// `table` is 0 or 1. Prediction and the point transform are the caller's job.
class ScanEncoder {
 public:
  virtual ~ScanEncoder() = default;

  // `previous` is the component's difference before this one.
  virtual void PutDc(int table, int difference, int previous) = 0;
  virtual void PutDcBit(bool bit) = 0;
  // Positions `start` to `end`, of which the first pass has the bits above the
  // lowest if the scan is a refinement.
  virtual void PutAc(int table, const ZigzagBlock& block, int start,
                     int end) = 0;
  virtual void PutAcBits(int table, const ZigzagBlock& block, int start,
                         int end) = 0;
  // A lossless difference, with those of its neighbours.
  virtual void PutSample(int table, int difference, int left, int above) = 0;

  virtual void PutRestart(uint8_t marker) = 0;
  virtual CodedScan Finish() = 0;
};

std::unique_ptr<ScanEncoder> MakeHuffmanEncoder(HuffmanTables tables,
                                                bool progressive);
std::unique_ptr<ScanEncoder> MakeArithmeticEncoder(Conditioning conditioning);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_SCAN_ENCODER_H_
