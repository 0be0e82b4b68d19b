// The statistical models of T.81 F.1.4, G.1.3 and H.1.2.3.

#include <array>
#include <bit>
#include <cstdlib>
#include <span>

#include "tests/support/jpeg/binary_encoder.h"
#include "tests/support/jpeg/scan_encoder.h"

namespace sluice::test {
namespace {

using Bin = BinaryEncoder::Bin;

// The last position from `start` on whose magnitude is at least `least`.
int LastReaching(const ZigzagBlock& block, int least, int start, int end) {
  while (end >= start && std::abs(block[end]) < least) --end;
  return end;
}

class ArithmeticEncoder : public ScanEncoder {
 public:
  explicit ArithmeticEncoder(Conditioning conditioning)
      : conditioning_(conditioning) {}

  void PutDc(int table, int difference, int previous) override {
    Statistics& bins = statistics_[table];
    PutDifference(bins.differences[0][Category(previous)],
                  bins.difference_magnitudes[0], difference);
  }

  void PutDcBit(bool bit) override { coder_.PutEven(bit); }

  void PutAc(int table, const ZigzagBlock& block, int start, int end) override {
    Statistics& bins = statistics_[table];
    const int last = LastReaching(block, 1, start, end);
    for (int k = start; k <= end; ++k) {
      coder_.Put(bins.ac[k].end, k > last);
      if (k > last) return;
      while (block[k] == 0) coder_.Put(bins.ac[k++].nonzero, false);
      coder_.Put(bins.ac[k].nonzero, true);
      coder_.PutEven(block[k] < 0);
      PutMagnitude(std::abs(block[k]), bins.ac[k].more, bins.ac[k].more,
                   bins.ac_magnitudes[k > conditioning_.split ? 1 : 0]);
    }
  }

  void PutAcBits(int table, const ZigzagBlock& block, int start,
                 int end) override {
    auto& bins = statistics_[table].ac;
    const int last = LastReaching(block, 1, start, end);
    const int last_known = LastReaching(block, 2, start, end);
    for (int k = start; k <= end; ++k) {
      if (k > last_known) coder_.Put(bins[k].end, k > last);
      if (k > last) return;
      while (block[k] == 0) coder_.Put(bins[k++].nonzero, false);
      if (std::abs(block[k]) > 1) {
        coder_.Put(bins[k].more, block[k] % 2 != 0);
      } else {
        coder_.Put(bins[k].nonzero, true);
        coder_.PutEven(block[k] < 0);
      }
    }
  }

  void PutSample(int table, int difference, int left, int above) override {
    Statistics& bins = statistics_[table];
    PutDifference(bins.differences[Category(left)][Category(above)],
                  bins.difference_magnitudes[Category(above) >= kLarge ? 1 : 0],
                  difference);
  }

  void PutRestart(uint8_t marker) override {
    coder_.Flush(data_);
    data_.push_back(0xFF);
    data_.push_back(marker);
    statistics_ = {};
  }

  CodedScan Finish() override {
    coder_.Flush(data_);
    return {{}, data_};
  }

 private:
  // Categories: zero, then small and large, each positive and negative.
  static constexpr int kSmall = 1;
  static constexpr int kLarge = 3;

  // S0, SS, SP and SN.
  struct DifferenceBins {
    Bin nonzero, negative, positive_more, negative_more;
  };
  // SE, S0, and the one that is SN, SP, X1 and SC.
  struct AcBins {
    Bin end, nonzero, more;
  };
  // X1 to X15 and M2 to M15, by their numbers.
  struct MagnitudeBins {
    std::array<Bin, 17> wider, bits;
  };
  struct Statistics {
    std::array<std::array<DifferenceBins, 5>, 5> differences;
    std::array<MagnitudeBins, 2> difference_magnitudes;
    std::array<AcBins, 64> ac;
    std::array<MagnitudeBins, 2> ac_magnitudes;
  };

  int Category(int difference) const {
    const int magnitude = std::abs(difference);
    if (magnitude <= (1 << conditioning_.lower) / 2) return 0;
    return (magnitude > 1 << conditioning_.upper ? kLarge : kSmall) +
           (difference < 0 ? 1 : 0);
  }

  void PutDifference(DifferenceBins& bins, MagnitudeBins& magnitudes,
                     int value) {
    coder_.Put(bins.nonzero, value != 0);
    if (value == 0) return;
    coder_.Put(bins.negative, value < 0);
    PutMagnitude(std::abs(value),
                 value < 0 ? bins.negative_more : bins.positive_more,
                 magnitudes.wider[1], magnitudes);
  }

  // Figures F.8 and F.9.
  void PutMagnitude(unsigned magnitude, Bin& above_one, Bin& above_two,
                    MagnitudeBins& bins) {
    const unsigned rest = magnitude - 1;
    const int width = std::bit_width(rest);
    coder_.Put(above_one, width > 0);
    for (int i = 1; i <= width; ++i) {
      coder_.Put(i == 1 ? above_two : bins.wider[i], i < width);
    }
    for (int bit = width - 2; bit >= 0; --bit) {
      coder_.Put(bins.bits[width], (rest >> bit & 1) != 0);
    }
  }

  Conditioning conditioning_;
  BinaryEncoder coder_;
  std::array<Statistics, 2> statistics_ = {};
  std::vector<uint8_t> data_;
};

}  // namespace

std::unique_ptr<ScanEncoder> MakeArithmeticEncoder(Conditioning conditioning) {
  return std::make_unique<ArithmeticEncoder>(conditioning);
}

}  // namespace sluice::test
