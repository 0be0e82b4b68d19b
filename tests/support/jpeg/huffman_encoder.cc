// The Huffman coding of T.81 F.1.2, G.1.2 and H.1.2.2. A scan is kept as a list
// of tokens until its tables can be made.

#include <array>
#include <bit>
#include <cstdlib>

#include "tests/support/jpeg/huffman_code.h"
#include "tests/support/jpeg/scan_encoder.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

class BitWriter {
 public:
  explicit BitWriter(std::vector<uint8_t>& out) : out_(out) {}

  void Put(Codeword word) {
    for (int bit = word.length - 1; bit >= 0; --bit) {
      pending_ = pending_ * 2 + (word.bits >> bit & 1);
      if (pending_ < 0x100) continue;
      out_.push_back(pending_ & 0xFF);
      if (out_.back() == 0xFF) out_.push_back(0);
      pending_ = 1;
    }
  }

  void Pad() {
    while (pending_ != 1) Put({1, 1});
  }

 private:
  std::vector<uint8_t>& out_;
  // The bits of an unfinished byte, below a leading one.
  int pending_ = 1;
};

class HuffmanEncoder : public ScanEncoder {
 public:
  HuffmanEncoder(HuffmanTables tables, bool progressive)
      : tables_(tables), longest_run_(progressive ? 0x7FFF : 1) {}

  void PutDc(int table, int difference, int /*previous*/) override {
    PutValue(table, 0, difference);
  }

  void PutDcBit(bool bit) override { PutBits(bit ? 1 : 0, 1); }

  void PutAc(int table, const ZigzagBlock& block, int start, int end) override {
    int zeros = 0;
    for (int k = start; k <= end; ++k) {
      if (block[k] == 0) {
        ++zeros;
        continue;
      }
      FlushRun();
      for (; zeros > 15; zeros -= 16) PutSymbol(kAc + table, 0xF0);
      PutValue(kAc + table, zeros, block[k]);
      zeros = 0;
    }
    if (zeros > 0) ExtendRun(table);
  }

  void PutAcBits(int table, const ZigzagBlock& block, int start,
                 int end) override {
    int last_new = end;
    while (last_new >= start && std::abs(block[last_new]) != 1) --last_new;
    if (last_new >= start) FlushRun();
    int zeros = 0;
    for (int k = start; k <= end; ++k) {
      const int magnitude = std::abs(block[k]);
      if (magnitude > 1) {
        corrections_.push_back(magnitude % 2);
      } else if (magnitude == 1) {
        PutValue(kAc + table, zeros, block[k]);
        FlushCorrections();
        zeros = 0;
      } else if (++zeros == 16 && k < last_new) {
        PutSymbol(kAc + table, 0xF0);
        FlushCorrections();
        zeros = 0;
      }
    }
    if (last_new < end) ExtendRun(table);
  }

  void PutSample(int table, int difference, int /*left*/,
                 int /*above*/) override {
    if (difference == -32768) {
      PutSymbol(table, 16);
    } else {
      PutValue(table, 0, difference);
    }
  }

  void PutRestart(uint8_t marker) override {
    FlushRun();
    tokens_.push_back({kRestart, {marker}});
  }

  CodedScan Finish() override {
    FlushRun();
    CodedScan scan;
    std::array<std::array<Codeword, 256>, 4> codes = {};
    for (int code = 0; code < 4; ++code) {
      if (frequencies_[code] == std::array<int, 256>{}) continue;
      const HuffmanDefinition definition = Define(code);
      scan.tables.push_back((code / kAc) << 4 | code % kAc);
      scan.tables.insert(scan.tables.end(), definition.begin(),
                         definition.end());
      codes[code] = Codewords(definition);
    }
    BitWriter writer(scan.data);
    for (const auto& [code, word] : tokens_) {
      if (code == kRaw) {
        writer.Put(word);
      } else if (code == kRestart) {
        writer.Pad();
        scan.data.push_back(0xFF);
        scan.data.push_back(word.bits);
      } else {
        Require(codes[code][word.bits].length > 0, "a symbol has no code");
        writer.Put(codes[code][word.bits]);
      }
    }
    writer.Pad();
    return scan;
  }

 private:
  // Codes 0 and 1 are for DC, 2 and 3 for AC. The rest are not codes.
  static constexpr int kAc = 2;
  static constexpr int kRaw = 4;
  static constexpr int kRestart = 5;

  struct Token {
    int code;
    Codeword word;
  };

  HuffmanDefinition Define(int code) const {
    if (tables_ == HuffmanTables::kStandard) {
      return StandardDefinition(code >= kAc, code % kAc == 1);
    }
    std::array<int, 256> frequencies = frequencies_[code];
    if (tables_ == HuffmanTables::kComplete) {
      for (int symbol = 0; symbol < (code >= kAc ? 256 : 18); ++symbol) {
        frequencies[symbol] = frequencies[symbol] * 64 + 1;
      }
    }
    return OptimalDefinition(frequencies);
  }

  void PutSymbol(int code, int symbol) {
    ++frequencies_[code][symbol];
    tokens_.push_back({code, {symbol}});
  }

  void PutBits(int bits, int length) {
    tokens_.push_back({kRaw, {bits, length}});
  }

  void PutValue(int code, int zeros, int value) {
    const int size = std::bit_width<unsigned>(std::abs(value));
    PutSymbol(code, zeros * 16 + size);
    PutBits(value < 0 ? value - 1 : value, size);
  }

  // One more block has nothing new up to the end of the band.
  void ExtendRun(int table) {
    run_table_ = table;
    if (++run_ == longest_run_) FlushRun();
  }

  void FlushRun() {
    if (run_ == 0) return;
    const int size = static_cast<int>(std::bit_width<unsigned>(run_)) - 1;
    PutSymbol(kAc + run_table_, size * 16);
    PutBits(run_, size);
    FlushCorrections();
    run_ = 0;
  }

  void FlushCorrections() {
    for (const int bit : corrections_) PutBits(bit, 1);
    corrections_.clear();
  }

  HuffmanTables tables_;
  int longest_run_;
  int run_ = 0;
  int run_table_ = 0;
  std::vector<int> corrections_;
  std::vector<Token> tokens_;
  std::array<std::array<int, 256>, 4> frequencies_ = {};
};

}  // namespace

std::unique_ptr<ScanEncoder> MakeHuffmanEncoder(HuffmanTables tables,
                                                bool progressive) {
  return std::make_unique<HuffmanEncoder>(tables, progressive);
}

}  // namespace sluice::test
