#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "decoder/entropy/huffman_table.h"
#include "decoder/entropy/qm_decoder.h"
#include "decoder/entropy/unstuffer.h"

namespace sluice::test {
namespace {

using ::testing::ElementsAre;

// Unstuffs a file that starts at offset 100, `step` bytes at a time.
class Unstuffed {
 public:
  explicit Unstuffed(const std::vector<uint8_t>& file, size_t step = 1000) {
    EXPECT_TRUE(data_.Init(budget_).ok());
    data_.Begin(100);
    ByteReader input(file, 100);
    while (!input.empty() && !data_.ended()) {
      ByteReader chunk = input.Split(std::min(step, input.size()));
      data_.Fill(chunk);
    }
  }

  Unstuffer* operator->() { return &data_; }

 private:
  Budget budget_{{}, nullptr};
  Unstuffer data_;
};

TEST(Unstuffer, DropsStuffingAndFillAndStopsAtAMarker) {
  for (const size_t step : {1, 2, 3, 1000}) {
    Unstuffed data({1, 0xFF, 0, 2, 0xFF, 0, 0xFF, 0xFF, 0xD3, 9}, step);
    const Bytes bytes = data->window().padded.first(data->window().size + 1);
    EXPECT_THAT(std::vector(bytes.begin(), bytes.end()),
                ElementsAre(1, 0xFF, 2, 0xFF, 0));
    EXPECT_EQ(data->marker(), 0xD3);
    EXPECT_EQ(data->marker_offset(), 107U);
    EXPECT_EQ(data->OffsetAt(9), 103U);
  }
}

// The test sequence of T.81 K.4.1.
TEST(QmDecoder, DecodesTheSequenceOfTheStandard) {
  const std::vector<uint8_t> coded = {
      0x65, 0x5B, 0x51, 0x44, 0xF7, 0x96, 0x9D, 0x51, 0x78, 0x55, 0xBF,
      0xFF, 0x00, 0xFC, 0x51, 0x84, 0xC7, 0xCE, 0xF9, 0x39, 0x00, 0x28,
      0x7D, 0x46, 0x70, 0x8E, 0xCB, 0xC0, 0xF6, 0xFF, 0xD9};
  for (const bool skewed : {false, true}) {
    Unstuffed data(coded);
    QmDecoder decoder;
    decoder.Resume(data->window());
    QmContext context;
    std::vector<uint32_t> words(8);
    for (size_t i = 0; i < 256; ++i) {
      words[i / 32] =
          words[i / 32] << 1 |
          (skewed ? decoder.DecodeSkewed(context) : decoder.Decode(context));
    }
    EXPECT_THAT(words,
                ElementsAre(0x00020051, 0x000000C0, 0x0352872A, 0xAAAAAAAA,
                            0x82C02000, 0xFCD79EF6, 0x74EAABF7, 0x697EE74C));
  }
}

// T.81 Table K.3: 00 is size 0, 010 to 110 are 1 to 5, 1110 is 6, and so on.
constexpr HuffmanSpec kDcTable = {
    .counts = {0, 1, 5, 1, 1, 1, 1, 1, 1},
    .symbols = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}};

TEST(HuffmanTable, ExtendsValuesAndFlagsBitsThatMatchNoCode) {
  DifferenceTable table;
  table.Build(kDcTable, SymbolUse::kDcDifference);
  // 00 | 010 0 | 011 11 | 111111110 00000000001 | seventeen ones.
  Unstuffed data({0b00010001, 0b11111111, 0, 0b11100000, 0b00000011, 0xFF, 0,
                  0xFF, 0, 0xFF, 0xD9});
  BitReader reader(data->window());
  CodeFault fault;
  std::vector<int16_t> values(5);
  for (int16_t& value : values) {
    table.Read(reader, value, fault);
  }
  EXPECT_THAT(values, ElementsAre(0, -1, 3, -2046, 0));
  EXPECT_EQ(fault.position, 31);
  EXPECT_EQ(reader.position(), 48);
}

}  // namespace
}  // namespace sluice::test
