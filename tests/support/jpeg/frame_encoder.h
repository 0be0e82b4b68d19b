// One frame of the JPEG builder: its geometry, prediction and scans.

#ifndef TESTS_SUPPORT_JPEG_FRAME_ENCODER_H_
#define TESTS_SUPPORT_JPEG_FRAME_ENCODER_H_

#include <vector>

#include "tests/support/jpeg/picture.h"
#include "tests/support/jpeg/scan_encoder.h"
#include "tests/support/jpeg/spec.h"
#include "tests/support/jpeg/transform.h"

namespace sluice::test {

constexpr int DivideUp(int value, int divisor) {
  return (value + divisor - 1) / divisor;
}

constexpr int TableOf(int component) { return component == 0 ? 0 : 1; }

Sampling LargestSampling(const JpegSpec& spec);
ZigzagBlock QuantizersOf(const JpegSpec& spec, int table);

class FrameEncoder {
 public:
  // `planes` have their components' own sizes; in a differential frame they
  // hold differences.
  FrameEncoder(JpegSpec spec, Planes planes, bool differential);

  // In MCUs, as a DRI segment gives it.
  int RestartInterval(const ScanSpec& scan) const;

  CodedScan Encode(const ScanSpec& scan) const;

  // What an ideal decoder makes of the frame.
  Planes Reconstruct() const;

 private:
  // A block or sample, by its column and row within the component.
  struct Unit {
    int component;
    int column;
    int row;
  };
  struct DcState {
    int value = 0;
    int difference = 0;
  };

  bool lossless() const { return spec_.process == Process::kLossless; }
  int level() const { return differential_ ? 0 : 1 << (spec_.precision - 1); }
  // The units that a component has in each MCU, and the MCUs of a scan.
  Sampling UnitsPerMcu(const ScanSpec& scan, int component) const;
  Sampling McuCounts(const ScanSpec& scan) const;

  void PutBlock(const ScanSpec& scan, const Unit& unit, DcState& dc,
                ScanEncoder& encoder) const;
  // `top` is the first row of the unit's restart interval.
  void PutSample(const Unit& unit, int top, ScanEncoder& encoder) const;
  int SampleDifference(const Unit& unit, int top) const;

  JpegSpec spec_;
  Planes planes_;
  bool differential_;
  // By component, row and column, padded to whole MCUs.
  std::vector<std::vector<std::vector<ZigzagBlock>>> blocks_;
};

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_FRAME_ENCODER_H_
