#include "decoder/codec/fax/fax_tables.h"

#include <cstddef>
#include <span>
#include <string_view>

#include "decoder/codec/fax/fax_code_words.h"

namespace sluice::bilevel {
namespace {

// Sets every entry whose index starts with the bits of `word`. With an index of
// 7 bits, "011" sets entries 48 (0110000) to 63 (0111111).
template <typename Entry, size_t kSize>
constexpr void Enter(std::array<Entry, kSize>& table, std::string_view word,
                     Entry entry) {
  size_t prefix = 0;
  for (const char bit : word) prefix = prefix * 2 + (bit == '1' ? 1 : 0);
  const size_t count = kSize >> word.size();
  for (size_t i = 0; i < count; ++i) table[prefix * count + i] = entry;
}

constexpr void EnterRun(RunTable& table, std::string_view word, size_t run) {
  Enter(table, word,
        {static_cast<uint16_t>(word.size()), static_cast<uint16_t>(run)});
}

constexpr RunTable MakeRunTable(std::span<const std::string_view> words) {
  RunTable table = {};
  Enter(table, "00000000", {12, RunCode::kInvalid});
  EnterRun(table, "000000001111", RunCode::kUncompressed);
  size_t run = 0;
  for (const auto list :
       {words, std::span<const std::string_view>(kLongCodeWords)}) {
    for (const std::string_view word : list) {
      EnterRun(table, word, run);
      run += run < kShortestMakeUpRun ? 1 : kShortestMakeUpRun;
    }
  }
  return table;
}

// T.4 Table 4.
constexpr ModeTable MakeModeTable() {
  ModeTable table = {};
  Enter(table, "1", {1, Mode::kVertical, 0});
  Enter(table, "011", {3, Mode::kVertical, 1});
  Enter(table, "010", {3, Mode::kVertical, -1});
  Enter(table, "000011", {6, Mode::kVertical, 2});
  Enter(table, "000010", {6, Mode::kVertical, -2});
  Enter(table, "0000011", {7, Mode::kVertical, 3});
  Enter(table, "0000010", {7, Mode::kVertical, -3});
  Enter(table, "001", {3, Mode::kHorizontal, 0});
  Enter(table, "0001", {4, Mode::kPass, 0});
  Enter(table, "0000001", {10, Mode::kExtension, 0});
  Enter(table, "0000000", {12, Mode::kInvalid, 0});
  return table;
}

}  // namespace

constexpr std::array<RunTable, 2> kRunTables = {MakeRunTable(kWhiteCodeWords),
                                                MakeRunTable(kBlackCodeWords)};
constexpr ModeTable kModeTable = MakeModeTable();

}  // namespace sluice::bilevel
