// Seeds for the fax and JBIG targets, each after the prefix its target reads.

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "fuzz/seeds/seeds.h"
#include "tests/support/bilevel/fax_encoder.h"
#include "tests/support/bilevel/jbig_encoder.h"

namespace sluice::fuzz {
namespace {

// Asks for a comparison with validation.
constexpr uint8_t kPageChoices = 16;

void AddFaxSeed(const Seeds& seeds, const std::string& name, uint8_t coding,
                int width, int height, std::vector<uint8_t> data) {
  data.insert(
      data.begin(),
      {kPageChoices, coding, static_cast<uint8_t>((width - 1) >> 8),
       static_cast<uint8_t>(width - 1), static_cast<uint8_t>(height - 1)});
  seeds.Add("fax", name, data);
}

void AddFaxSeeds(const Seeds& seeds) {
  test::Random random(7);
  const test::Bitmap page = test::RandomPage(random, 100, 12);
  test::Bitmap wide = test::Bitmap::Blank(6000, 3);
  wide.Fill(2700, 1, 3000, 2, 1);
  uint8_t index = 0;
  for (const auto& [name, coding] :
       {std::pair<std::string, Coding>{"mh", Coding::kMh},
        {"mr", Coding::kMr},
        {"mmr", Coding::kMmr}}) {
    AddFaxSeed(seeds, name, index, page.width, page.height,
               test::EncodeFax(page, coding));
    AddFaxSeed(seeds, name + "-long-runs", index, wide.width, wide.height,
               test::EncodeFax(wide, coding));
    ++index;
  }
  AddFaxSeed(
      seeds, "mh-uncompressed", 0, 20, 1,
      test::PackBits(
          "000000000001 0111 000000001111 1 01 000001 00001 000000001 1 10"));
  AddFaxSeed(seeds, "mmr-uncompressed", 2, 8, 2,
             test::PackBits("001 1011 11 1 0000001111 1 01 0000001 1 1 1"));
}

void AddJbigSeeds(const Seeds& seeds) {
  test::Random random(7);
  const test::Bitmap page = test::RandomPage(random, 45, 21);
  const auto add = [&](const char* name, test::JbigParts parts) {
    parts.insert(parts.begin(),
                 {kPageChoices, static_cast<uint8_t>(page.height - 1)});
    seeds.Add("jbig", name, test::JoinJbigParts(parts));
  };
  const std::vector<test::JbigMove> moves = {
      {0, 1, 6, 0}, {1, 0, 20, 0}, {1, 1, -9, 3}};
  for (const auto& [name, spec] :
       std::vector<std::pair<const char*, test::JbigSpec>>{
           {"plain", {}},
           {"two-line-reset",
            {.two_line = true, .typical = true, .reset = true}},
           {"moves", {.moves = moves}},
           {"layers", {.top_layer = 2, .stripe_rows = 2, .typical = true}},
           {"layers-high-to-low",
            {.top_layer = 2,
             .stripe_rows = 2,
             .high_to_low = true,
             .moves = moves}},
           {"layers-by-stripe",
            {.top_layer = 1,
             .stripe_rows = 4,
             .stripe_by_stripe = true,
             .reset = true}},
           {"private-table", {.top_layer = 1, .private_table = true}}}) {
    add(name, test::EncodeJbigParts(page, spec));
  }
  test::JbigParts parts = test::EncodeJbigParts(page, {.typical = true});
  test::AnnounceJbigHeight(1000, parts);
  parts.insert(parts.begin() + 1, {test::JbigSegment(7, 2), {'h', 'i'}});
  parts.insert(parts.end(), {test::JbigSegment(5, page.height), {0xFF, 2}});
  add("comment-newlen", parts);
}

}  // namespace

SLUICE_SEEDS(bilevel, seeds) {
  AddFaxSeeds(seeds);
  AddJbigSeeds(seeds);
}

}  // namespace sluice::fuzz
