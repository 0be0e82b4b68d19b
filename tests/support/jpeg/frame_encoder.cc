#include "tests/support/jpeg/frame_encoder.h"

#include <algorithm>
#include <utility>

#include "tests/support/jpeg/jpeg_file.h"

namespace sluice::test {
namespace {

// T.81 Table H.1: a is left, b above and c above left.
int Predict(int predictor, int a, int b, int c) {
  const std::array<int, 8> predictions = {
      0,           a, b, c, a + b - c, a + ((b - c) >> 1), b + ((a - c) >> 1),
      (a + b) >> 1};
  return predictions[predictor];
}

}  // namespace

Sampling LargestSampling(const JpegSpec& spec) {
  Sampling largest;
  for (const Sampling& sampling : spec.sampling) {
    largest.horizontal = std::max(largest.horizontal, sampling.horizontal);
    largest.vertical = std::max(largest.vertical, sampling.vertical);
  }
  return largest;
}

ZigzagBlock QuantizersOf(const JpegSpec& spec, int table) {
  ZigzagBlock quantizers = {};
  for (int k = 0; k < 64; ++k) {
    quantizers[k] =
        std::min(spec.quantizer + (spec.quantizer - 1) * (k + 8 * table) / 12,
                 spec.precision == 8 ? 255 : 32767);
  }
  return quantizers;
}

FrameEncoder::FrameEncoder(JpegSpec spec, Planes planes, bool differential)
    : spec_(std::move(spec)),
      planes_(std::move(planes)),
      differential_(differential),
      blocks_(planes_.size()) {
  if (lossless()) return;
  const Sampling mcus = McuCounts({});
  for (int c = 0; std::cmp_less(c, planes_.size()); ++c) {
    const ZigzagBlock quantizers = QuantizersOf(spec_, TableOf(c));
    const auto [across, down] = spec_.sampling[c];
    for (int row = 0; row < mcus.vertical * down; ++row) {
      std::vector<ZigzagBlock>& blocks = blocks_[c].emplace_back();
      for (int column = 0; column < mcus.horizontal * across; ++column) {
        blocks.push_back(
            TransformBlock(planes_[c], column, row, level(), quantizers));
      }
    }
  }
}

int FrameEncoder::RestartInterval(const ScanSpec& scan) const {
  return spec_.restart_interval * (lossless() ? McuCounts(scan).horizontal : 1);
}

CodedScan FrameEncoder::Encode(const ScanSpec& scan) const {
  const std::unique_ptr<ScanEncoder> encoder =
      spec_.arithmetic
          ? MakeArithmeticEncoder(spec_.conditioning)
          : MakeHuffmanEncoder(spec_.tables,
                               spec_.process == Process::kProgressive);
  const auto [columns, rows] = McuCounts(scan);
  const int interval = RestartInterval(scan);
  std::vector<DcState> dc(planes_.size());
  int top = 0;
  for (int mcu = 0; mcu < columns * rows; ++mcu) {
    if (interval > 0 && mcu > 0 && mcu % interval == 0) {
      encoder->PutRestart(marker::kRst0 + (mcu / interval - 1) % 8);
      dc.assign(dc.size(), {});
      top = mcu / columns;
    }
    for (const int component : scan.components) {
      const auto [across, down] = UnitsPerMcu(scan, component);
      for (int i = 0; i < across * down; ++i) {
        const Unit unit = {component, mcu % columns * across + i % across,
                           mcu / columns * down + i / across};
        if (lossless()) {
          PutSample(unit, top * down, *encoder);
        } else {
          PutBlock(scan, unit, dc[component], *encoder);
        }
      }
    }
  }
  return encoder->Finish();
}

Planes FrameEncoder::Reconstruct() const {
  Planes planes = planes_;
  for (int c = 0; std::cmp_less(c, planes.size()); ++c) {
    for (int& sample : planes[c].samples) {
      sample = sample >> spec_.point_transform << spec_.point_transform;
    }
    const ZigzagBlock quantizers = QuantizersOf(spec_, TableOf(c));
    int row = 0;
    for (const std::vector<ZigzagBlock>& blocks : blocks_[c]) {
      int column = 0;
      for (const ZigzagBlock& block : blocks) {
        RestoreBlock(block, column++, row, level(), quantizers, planes[c]);
      }
      ++row;
    }
  }
  return planes;
}

Sampling FrameEncoder::UnitsPerMcu(const ScanSpec& scan, int component) const {
  return scan.components.size() == 1 ? Sampling{} : spec_.sampling[component];
}

Sampling FrameEncoder::McuCounts(const ScanSpec& scan) const {
  const int side = lossless() ? 1 : 8;
  if (scan.components.size() == 1) {
    const SamplePlane& plane = planes_[scan.components[0]];
    return {DivideUp(plane.width, side), DivideUp(plane.height, side)};
  }
  const Sampling largest = LargestSampling(spec_);
  return {DivideUp(spec_.width, side * largest.horizontal),
          DivideUp(spec_.height, side * largest.vertical)};
}

void FrameEncoder::PutBlock(const ScanSpec& scan, const Unit& unit, DcState& dc,
                            ScanEncoder& encoder) const {
  ZigzagBlock block = blocks_[unit.component][unit.row][unit.column];
  const int table = TableOf(unit.component);
  // T.81 A.4: DC is shifted, and AC is divided.
  const int dc_value = block[0] >> scan.low;
  for (int& value : block) value /= 1 << scan.low;
  if (scan.start == 0 && scan.high > 0) {
    encoder.PutDcBit(dc_value % 2 != 0);
  } else if (scan.start == 0) {
    const int difference = dc_value - dc.value;
    encoder.PutDc(table, difference, dc.difference);
    // T.81 J.1.3.1: a differential frame does not predict DC.
    dc = {differential_ ? 0 : dc_value, difference};
  }
  if (scan.end == 0) return;
  if (scan.high > 0) {
    encoder.PutAcBits(table, block, scan.start, scan.end);
  } else {
    encoder.PutAc(table, block, std::max(scan.start, 1), scan.end);
  }
}

void FrameEncoder::PutSample(const Unit& unit, int top,
                             ScanEncoder& encoder) const {
  const auto [component, x, y] = unit;
  encoder.PutSample(TableOf(component), SampleDifference(unit, top),
                    x > 0 ? SampleDifference({component, x - 1, y}, top) : 0,
                    y > top ? SampleDifference({component, x, y - 1}, top) : 0);
}

int FrameEncoder::SampleDifference(const Unit& unit, int top) const {
  const auto sample = [&](int left, int up) {
    return planes_[unit.component].at(unit.column - left, unit.row - up) >>
           spec_.point_transform;
  };
  if (differential_) return static_cast<int16_t>(sample(0, 0));
  int predictor = spec_.predictor;
  if (unit.column == 0) predictor = 2;
  if (unit.row == top) predictor = 1;
  const int prediction =
      unit.column == 0 && unit.row == top
          ? level() >> spec_.point_transform
          : Predict(predictor, sample(1, 0), sample(0, 1), sample(1, 1));
  return static_cast<int16_t>(sample(0, 0) - prediction);
}

}  // namespace sluice::test
