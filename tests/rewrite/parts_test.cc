// Profiles, Huffman tables, densities and stored deflate blocks, on their own.

#include <gtest/gtest.h>
#include <zlib.h>

#include <algorithm>
#include <numeric>

#include "rewrite/jpeg/huffman_codes.h"
#include "rewrite/metadata/density.h"
#include "rewrite/metadata/icc_rebuilder.h"
#include "rewrite/png/deflater.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/rewrite/profiles.h"
#include "tests/support/rewrite/rewriting.h"

namespace sluice::test {
namespace {

Blob Rebuilt(const Blob& profile) {
  Budget budget({}, nullptr);
  rewrite::MemoryWriter out(budget);
  EXPECT_TRUE(rewrite::RebuildIccProfile(budget, profile, out).ok());
  return {out.bytes().begin(), out.bytes().end()};
}

std::vector<Blob> EveryProfile(std::string_view text) {
  std::vector<Blob> profiles;
  for (const ProfileKind kind :
       {ProfileKind::kGray, ProfileKind::kRgbMatrix, ProfileKind::kRgbTable,
        ProfileKind::kCmykTable}) {
    for (const int version : {2, 4})
      profiles.push_back(MakeProfile(kind, version, text));
  }
  return profiles;
}

TEST(Profile, KeepsItsColorsAndLosesItsText) {
  const std::vector<Blob> profiles = EveryProfile("one text");
  const std::vector<Blob> retitled = EveryProfile("another, longer text");
  for (size_t i = 0; i < profiles.size(); ++i) {
    SCOPED_TRACE(i);
    const Blob rebuilt = Rebuilt(profiles[i]);
    ASSERT_EQ(ColorsThrough(profiles[i]).size(), 2400);
    EXPECT_TRUE(ColorsThrough(rebuilt) == ColorsThrough(profiles[i]));
    EXPECT_TRUE(Rebuilt(retitled[i]) == rebuilt);
    EXPECT_TRUE(Rebuilt(rebuilt) == rebuilt);
  }
}

TEST(Profile, LosesReservedFieldsAndSlack) {
  for (const Blob& profile : EveryProfile("text")) {
    Blob marked = Join({profile, Blob(64, 'x')});
    for (const auto& [start, end] :
         {std::pair(4, 8), {9, 12}, {24, 36}, {40, 64}, {80, 128}}) {
      std::fill(marked.begin() + start, marked.begin() + end, 'x');
    }
    for (size_t entry = 132; entry < 132U + 12 * profile[131]; entry += 12) {
      const size_t offset = profile[entry + 6] << 8 | profile[entry + 7];
      std::fill_n(marked.begin() + offset + 4, 4, 'x');
      // The tag's size now takes in what follows it.
      std::ranges::copy(BigEndian(marked.size() - offset, 4),
                        marked.begin() + entry + 8);
    }
    EXPECT_TRUE(Rebuilt(marked) == Rebuilt(profile));
  }
}

TEST(Profile, DamageGivesAFixedPointOrNothing) {
  Random random(3);
  int dropped = 0;
  for (const Blob& profile : EveryProfile("text")) {
    for (int i = 0; i < 150; ++i) {
      Blob damaged = profile;
      for (int count = 0; count < 8; ++count)
        damaged[random.Below(damaged.size())] = random.Next();
      if (random.OneIn(8)) damaged.resize(random.Below(damaged.size()));
      const Blob rebuilt = Rebuilt(damaged);
      dropped += rebuilt.empty() ? 1 : 0;
      EXPECT_TRUE(Rebuilt(rebuilt) == rebuilt);
      if (i % 10 == 0 && !rebuilt.empty()) {
        EXPECT_FALSE(ColorsThrough(rebuilt).empty());
      }
    }
  }
  EXPECT_GT(dropped, 100);
  EXPECT_LT(dropped, 1000);
  EXPECT_TRUE(Rebuilt(BuildIccProfile()).empty());
}

TEST(HuffmanTable, IsOptimalForASmallAlphabet) {
  rewrite::SymbolCounts counts = {};
  counts[7] = 8;
  counts[3] = 4;
  counts[200] = 2;
  counts[0] = 1;
  const rewrite::HuffmanCodes codes =
      AssignCodes(rewrite::OptimalTable(counts));
  for (const auto& [symbol, bits, length] : {std::tuple(7, 0b0, 1),
                                             {3, 0b10, 2},
                                             {200, 0b110, 3},
                                             {0, 0b1110, 4},
                                             {1, 0, 0}}) {
    EXPECT_EQ(codes[symbol].bits, bits);
    EXPECT_EQ(codes[symbol].length, length);
  }
}

TEST(HuffmanTable, KeepsTheLengthLimitAndAvoidsAllOnes) {
  Random random(4);
  for (int round = 0; round < 200; ++round) {
    rewrite::SymbolCounts counts = {};
    const int symbols = round == 0 ? 255 : random.Between(1, 255);
    for (int i = 0; i < symbols; ++i)
      counts[i] = uint64_t{1} << random.Below(round % 50 + 1);
    const rewrite::HuffmanCodes codes =
        AssignCodes(rewrite::OptimalTable(counts));
    uint32_t kraft_sum = 0;
    for (int i = 0; i < symbols; ++i) {
      ASSERT_GE(codes[i].length, 1);
      kraft_sum += 65536 >> codes[i].length;
    }
    EXPECT_LT(kraft_sum, 65536);
  }
}

// The builder has its own copy of Annex K.
TEST(HuffmanTable, StreamingUsesThoseOfAnnexK) {
  const JpegFile file = BuildJpeg({.tables = HuffmanTables::kStandard});
  const Rewritten clean = Sanitize(file.Bytes(), {.stream = true});
  int tables = 0;
  for (const JpegPiece& piece : file.pieces) {
    if (piece.marker != marker::kDht) continue;
    for (std::span rest = piece.payload; !rest.empty(); ++tables) {
      const size_t size =
          std::accumulate(rest.begin() + 1, rest.begin() + 17, 17);
      EXPECT_FALSE(std::ranges::search(clean.bytes, rest.first(size)).empty());
      rest = rest.subspan(size);
    }
  }
  EXPECT_EQ(tables, 4);
}

TEST(Density, RoundsToWhatJfifHolds) {
  const std::vector<std::pair<Density, rewrite::WholeDensity>> cases = {
      {{DensityUnit::kPerInch, 71.996, 300}, {1, 72, 300}},
      {{DensityUnit::kPerCentimeter, 28, 28}, {2, 28, 28}},
      {{DensityUnit::kPerCentimeter, 118.11, 118.11}, {1, 300, 300}},
      {{DensityUnit::kAspectRatio, 100, 50}, {0, 2, 1}},
      {{DensityUnit::kAspectRatio, 0.25, 0.5}, {0, 1, 2}},
      {{DensityUnit::kPerInch, 1e6, 1e6}, {}},
      {{DensityUnit::kPerInch, -72, 72}, {}},
      {{}, {}}};
  for (const auto& [density, expected] : cases) {
    EXPECT_TRUE(rewrite::RoundDensity(density) == expected) << density.x;
  }
}

TEST(Deflater, StoredBlocksInflateWithZlib) {
  for (const size_t size : {0, 1, 16384, 16385, 100'000}) {
    const Blob data = Random(size).Bytes(size);
    Budget budget({}, nullptr);
    rewrite::MemoryWriter out(budget);
    const Result<Owned<rewrite::Deflater>> deflater =
        MakeStoringDeflater(budget, out);
    (*deflater)->Write(data);
    ASSERT_TRUE((*deflater)->Finish().ok());
    Blob inflated(size + 1);
    uLongf inflated_size = inflated.size();
    ASSERT_EQ(uncompress(inflated.data(), &inflated_size, out.bytes().data(),
                         out.bytes().size()),
              Z_OK);
    inflated.resize(inflated_size);
    EXPECT_TRUE(inflated == data);
  }
}

TEST(Profile, LosesWhatIccForbids) {
  Blob matrix = MakeProfile(ProfileKind::kRgbMatrix, 4, "text");
  std::ranges::copy(Ascii("Lab "), matrix.begin() + 20);
  EXPECT_EQ(Rebuilt(matrix),
            Rebuilt(MakeProfile(ProfileKind::kRgbMatrix, 4, "text")));

  // Each lutAToBType loses its A curves, and keeps its grid.
  Blob table = MakeProfile(ProfileKind::kCmykTable, 4, "text");
  const Blob type = Ascii("mAB ");
  for (auto at = table.begin(); (at = std::search(at, table.end(), type.begin(),
                                                  type.end())) != table.end();
       at += 32) {
    std::fill_n(at + 28, 4, 0);
  }
  EXPECT_TRUE(Rebuilt(table).empty());
}

TEST(Deflater, AHeaderThatCannotBeWrittenFailsAtOnce) {
  CountingAllocator allocator(0);
  Budget failing({}, &allocator);
  rewrite::MemoryWriter out(failing);
  Budget budget({}, nullptr);
  EXPECT_EQ(rewrite::MakeStoringDeflater(budget, out).status().code(),
            Code::kOutOfMemory);
}

}  // namespace
}  // namespace sluice::test
