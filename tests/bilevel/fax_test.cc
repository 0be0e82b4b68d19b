#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "tests/support/bilevel/fax_encoder.h"
#include "tests/support/bilevel/page_run.h"
#include "tests/support/bilevel/references.h"

namespace sluice::test {
namespace {

using FaxNames = std::vector<std::string_view>;

constexpr std::array kFaxCodings = {Coding::kMh, Coding::kMr, Coding::kMmr};

PageRun DecodeFax(const std::vector<uint8_t>& data, Coding coding,
                  const Bitmap& page) {
  return DecodePageEveryWay(data, {coding, page.width, page.height});
}

void ExpectCleanFax(const std::vector<uint8_t>& data, Coding coding,
                    const Bitmap& page) {
  const PageRun run = DecodeFax(data, coding, page);
  EXPECT_TRUE(run.status.ok()) << run.status.ToString();
  EXPECT_EQ(run.WarningNames(), FaxNames());
  EXPECT_TRUE(run.page == page);
  EXPECT_EQ(run.rows_before_finish, page.height);
  EXPECT_EQ(run.end_offset, data.size());
}

Bitmap SeededFaxPage(uint64_t seed) {
  Random random(seed);
  const int width = random.Between(1, random.Pick({9, 70, 300, 6000}));
  return RandomPage(random, width, random.Between(1, 30));
}

Bitmap SmallFaxPage() {
  Random random(7);
  return RandomPage(random, 100, 12);
}

// With an 'E' for each EOL.
std::vector<uint8_t> FaxBits(std::string_view text) {
  std::string bits;
  for (const char c : text) bits += c == 'E' ? kEol : std::string_view(&c, 1);
  return PackBits(bits);
}

TEST(Fax, DecodesWhatLibtiffEncodes) {
  for (int seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Bitmap page = SeededFaxPage(seed);
    for (const Coding coding : kFaxCodings) {
      ExpectCleanFax(LibtiffPage(page, coding, seed % 2 == 0).CodedData(),
                     coding, page);
    }
  }
}

TEST(Fax, DecodesWhatNetpbmEncodes) {
  constexpr std::array kFlags = {"", "-align8", "-align16"};
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const Bitmap page = SeededFaxPage(seed);
    ExpectCleanFax(EncodeWithNetpbm(page, kFlags[seed % 3]), Coding::kMh, page);
  }
}

TEST(Fax, KnowsEveryRunCodeOfBothColors) {
  Bitmap page = Bitmap::Blank(5500, 150);
  for (int y = 0; y < page.height; ++y) {
    page.Fill(0, y, y < 64 ? y : (y - 64) * 64, 1, 1);
  }
  for (const Coding coding : kFaxCodings) {
    ExpectCleanFax(LibtiffPage(page, coding).CodedData(), coding, page);
  }
}

TEST(Fax, TestEncoderAgreesWithLibtiff) {
  for (int seed = 0; seed < 20; ++seed) {
    const Bitmap page = SeededFaxPage(seed);
    EXPECT_EQ(EncodeFax(page, Coding::kMmr),
              LibtiffPage(page, Coding::kMmr).CodedData());
    ExpectCleanFax(EncodeFax(page, Coding::kMr), Coding::kMr, page);
  }
}

struct FaxCase {
  const char* what;
  Coding coding;
  const char* bits;
  Bitmap page;
  FaxNames warnings = {};
  std::vector<int> damaged_rows = {};
};

void ExpectFaxCases(const std::vector<FaxCase>& cases) {
  for (const FaxCase& c : cases) {
    SCOPED_TRACE(c.what);
    const PageRun run = DecodeFax(FaxBits(c.bits), c.coding, c.page);
    EXPECT_EQ(run.page.bytes, c.page.bytes);
    EXPECT_EQ(run.WarningNames(), c.warnings);
    EXPECT_EQ(run.damaged_rows, c.damaged_rows);
    EXPECT_EQ(run.damaged, !c.damaged_rows.empty());
  }
}

// White runs: 0 is 00110101, 2 is 0111, 3 is 1000, 4 is 1011.
// Black runs: 0 is 0000110111, 1 is 010, 2 is 11, 3 is 10.
TEST(Fax, ReadsRareCodes) {
  ExpectFaxCases({
      {"an empty run is no change for the next row", Coding::kMr,
       "E1 0111 0000110111 0111 11  E0 1 1",
       Bitmap::FromText({"....##", "....##"})},
      {"uncompressed mode in MH, left for black", Coding::kMh,
       "E 0111 000000001111 1 01 000001 00001 000000001 1 10",
       Bitmap::FromText({"..#.#.........#..###"})},
      {"uncompressed mode to the end of a row", Coding::kMh,
       "E 000000001111 001 1 0000001 0  E 1011",
       Bitmap::FromText({"..##", "...."})},
      {"uncompressed mode in MMR, left for black", Coding::kMmr,
       "001 1011 11 1  0000001111 1 01 0000001 1 1 1  EE",
       Bitmap::FromText({"....##..", "#.####.."})},
      {"uncompressed mode in MMR, left for white", Coding::kMmr,
       "001 1011 11 1  0000001111 1 00000001 0 1 1 1  EE",
       Bitmap::FromText({"....##..", "#...##.."})},
  });
}

TEST(Fax, ReportsBrokenRulesAndKeepsThePixels) {
  const Bitmap page = Bitmap::FromText({"..##", "...."});
  ExpectFaxCases({
      {"no first EOL",
       Coding::kMh,
       "0111 11 E 1011",
       page,
       {"fax-missing-eol"}},
      {"two EOLs",
       Coding::kMh,
       "E 0111 11 EE 1011",
       page,
       {"fax-repeated-eol"}},
      {"a third row",
       Coding::kMh,
       "E 0111 11 E 1011 E 1011 EEEEEE",
       page,
       {"fax-extra-rows"}},
      {"no reference",
       Coding::kMr,
       "E0 000010 1 E1 1011",
       page,
       {"fax-no-reference-row"}},
      {"no EOFB", Coding::kMmr, "000010 1 0001", page, {"fax-missing-eofb"}},
      {"a wrong EOFB",
       Coding::kMmr,
       "000010 1 0001 1EE",
       page,
       {"fax-missing-eofb"}},
  });
}

TEST(Fax, MakesUpLostRows) {
  const Bitmap repeated = Bitmap::FromText({"..##", "..##", "...#"});
  const Bitmap cut = Bitmap::FromText({"..##", "....", "...."});
  ExpectFaxCases({
      {"a short row",
       Coding::kMh,
       "E 0111 11 E 1000 E 1000 010",
       repeated,
       {"fax-row-length"},
       {1}},
      {"a long run",
       Coding::kMh,
       "E 0111 11 E 1000 11 E 1000 010",
       repeated,
       {"fax-row-length"},
       {1}},
      {"runs after a full row",
       Coding::kMh,
       "E 0111 11 E 1011 11 E 1000 010",
       repeated,
       {"fax-row-length"},
       {1}},
      {"a code that takes zeros of the EOL",
       Coding::kMh,
       "E 0111 11 E 1 E 1000 010",
       repeated,
       {"fax-row-length"},
       {1}},
      {"no code",
       Coding::kMh,
       "E 0111 11 E 0000000001 11 E 1000 010",
       repeated,
       {"fax-bad-code"},
       {1}},
      {"an early RTC",
       Coding::kMh,
       "E 0111 11 EEEEEE",
       cut,
       {"fax-missing-rows"},
       {1, 2}},
      {"an early EOFB",
       Coding::kMmr,
       "000010 1 EE",
       cut,
       {"fax-missing-rows"},
       {1, 2}},
      {"an unknown extension",
       Coding::kMmr,
       "000010 1 0000001001 111",
       cut,
       {"fax-bad-code"},
       {1, 2}},
      {"a change past the width",
       Coding::kMmr,
       "000010 1 0000011 111",
       cut,
       {"fax-row-length"},
       {1, 2}},
      {"a change before the row",
       Coding::kMmr,
       "000010 1 0000010 111",
       cut,
       {"fax-row-length"},
       {1, 2}},
  });
}

TEST(Fax, MrDamageLastsUntilTheNextOneDimensionalRow) {
  const Bitmap page = SmallFaxPage();
  std::vector<std::string> rows = EncodeFaxRows(page, Coding::kMr);
  rows[5] = std::string(kEol) + "0 0000000011";
  const PageRun run =
      DecodeFax(JoinFaxRows(rows, Coding::kMr), Coding::kMr, page);
  EXPECT_EQ(run.WarningNames(), FaxNames{"fax-bad-code"});
  EXPECT_EQ(run.damaged_rows, (std::vector{5, 6, 7}));
  for (const int y : {0, 1, 2, 3, 4, 8, 9, 10, 11}) {
    EXPECT_TRUE(std::ranges::equal(run.page.row(y), page.row(y))) << y;
  }
}

TEST(Fax, AWrongBitInAnMhRowCostsNoOtherRow) {
  const Bitmap page = SmallFaxPage();
  const std::vector<std::string> rows = EncodeFaxRows(page, Coding::kMh);
  int noticed = 0;
  for (int y = 0; y < page.height; ++y) {
    for (size_t bit = kEol.size(); bit < rows[y].size(); ++bit) {
      std::vector<std::string> broken = rows;
      broken[y][bit] ^= 1;
      // A wrong bit that forges an EOL adds a row.
      if (broken[y].find(kEol.substr(0, 11), kEol.size()) != std::string::npos)
        continue;
      PageRun run =
          DecodeFax(JoinFaxRows(broken, Coding::kMh), Coding::kMh, page);
      noticed += run.damaged_rows == std::vector{y} ? 1 : 0;
      for (int x = 0; x < page.width; ++x) run.page.Set(x, y, page.Get(x, y));
      ASSERT_TRUE(run.page == page) << "row " << y << ", bit " << bit;
    }
  }
  EXPECT_GT(noticed, 100);
}

TEST(Fax, KeepsEveryWholeRowOfATruncatedPage) {
  const Bitmap page = SmallFaxPage();
  for (const Coding coding : kFaxCodings) {
    const std::vector<std::string> rows = EncodeFaxRows(page, coding);
    std::vector<uint8_t> data = JoinFaxRows(rows, coding);
    for (; !data.empty(); data.pop_back()) {
      Bitmap expected = page;
      std::vector<int> lost;
      size_t bits = 0;
      for (int y = 0; y < page.height; ++y) {
        bits += rows[y].size();
        if (bits <= data.size() * 8) continue;
        lost.push_back(y);
        expected.Fill(0, y, page.width, 1, 0);
      }
      const PageRun run = DecodeFax(data, coding, page);
      ASSERT_TRUE(run.page == expected) << data.size();
      ASSERT_EQ(run.damaged_rows, lost);
      if (lost.empty()) continue;
      ASSERT_EQ(run.WarningNames(), FaxNames{"truncated"});
      ASSERT_EQ(run.warnings[0].offset(), data.size());
    }
  }
}

TEST(Fax, FindsTheEndBeforeOtherData) {
  const Bitmap page = SmallFaxPage();
  for (const Coding coding : kFaxCodings) {
    for (auto data :
         {EncodeFax(page, coding), LibtiffPage(page, coding).CodedData()}) {
      const size_t size = data.size();
      data.resize(size + 10, 'x');
      const PageRun run = DecodeFax(data, coding, page);
      EXPECT_TRUE(run.ended_early);
      EXPECT_EQ(run.end_offset, size);
      EXPECT_EQ(run.WarningNames(), FaxNames());
    }
  }
}

TEST(Fax, StrictModeStopsAtTheFault) {
  const PageRun run = DecodePageEveryWay(
      FaxBits("E 1011 E 0000000001 11"),
      {Coding::kMh, 4, 2, Want::kValidation, {.strict = true}});
  EXPECT_EQ(run.status, Status(StatusKind::kInvalid, Code::kFaxBadCode, 3));
}

TEST(Fax, ChargesForRowsThatCostOneBitOrNone) {
  for (const size_t size : {0, 100'000}) {
    const PageRun run = DecodePage(std::vector<uint8_t>(size, 0xFF),
                                   {Coding::kMmr,
                                    1,
                                    800'000,
                                    Want::kPixels,
                                    {.limits = {.max_work = 100'000}}});
    EXPECT_EQ(run.status.code(), Code::kWorkLimit);
    EXPECT_LE(run.page.height, 1000);
  }
}

TEST(Fax, RefusesARowOverTheMemoryLimitBeforeTakingAny) {
  const PageRun run = DecodePage({}, {Coding::kMmr, 1 << 28, 1});
  EXPECT_EQ(run.status.code(), Code::kMemoryLimit);
  EXPECT_LT(run.peak_memory, 1000U);
}

}  // namespace
}  // namespace sluice::test
