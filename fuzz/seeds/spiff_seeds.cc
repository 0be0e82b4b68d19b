#include <string>
#include <string_view>
#include <vector>

#include "fuzz/seeds/seeds.h"
#include "tests/support/bilevel/fax_encoder.h"
#include "tests/support/bilevel/jbig_encoder.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

void AddSpiff(const fuzz::Seeds& seeds, const std::string& name,
              const SpiffFile& file) {
  seeds.Add("spiff", name + ".spf", file.Bytes());
}

void AddRawSpiffs(const fuzz::Seeds& seeds) {
  struct Kind {
    uint8_t space;
    uint8_t components;
    uint8_t bits;
  };
  Random random(1);
  for (const Kind& kind : {Kind{0, 1, 1},
                           {1, 3, 8},
                           {2, 6, 2},
                           {4, 3, 12},
                           {8, 1, 4},
                           {9, 3, 8},
                           {10, 3, 16},
                           {11, 3, 1},
                           {12, 4, 8},
                           {13, 4, 16},
                           {14, 3, 8}}) {
    SpiffFile file = {
        .components = kind.components,
        .width = 11,
        .height = 5,
        .color_space = kind.space,
        .bits = kind.bits,
        .entries = {
            {4, {static_cast<uint8_t>(kind.space % 4), kind.bits == 8}}}};
    std::vector<uint16_t> samples(file.width * file.height * file.components);
    for (uint16_t& sample : samples) sample = random.Below(1 << kind.bits);
    SetRawSamples(samples, file);
    AddSpiff(seeds, "raw-space-" + std::to_string(kind.space), file);
  }
}

void AddCodedSpiffs(const fuzz::Seeds& seeds) {
  Random random(2);
  const Bitmap page = RandomPage(random, 43, 20);
  for (SpiffFile file :
       {SpiffOfBilevel(43, 20, 1, EncodeFax(page, Coding::kMh)),
        SpiffOfBilevel(43, 20, 2, EncodeFax(page, Coding::kMr)),
        SpiffOfBilevel(43, 20, 3, EncodeFax(page, Coding::kMmr)),
        SpiffOfBilevel(43, 20, 4, JoinJbigParts(EncodeJbigParts(page, {}))),
        SpiffOfJpeg({.width = 17, .height = 9})}) {
    const std::string name = "compression-" + std::to_string(file.compression);
    file.profile = file.compression == 5 ? 1 : 3;
    AddSpiff(seeds, name, file);
    file.profile = 0;
    file.entries = {ThumbnailEntry(file, Place::kIndirect),
                    ThumbnailEntry(file, Place::kDirect),
                    StringEntry(6, 2, "title", Place::kIndirect)};
    AddSpiff(seeds, name + "-thumbnails", file);
  }
}

void AddDirectorySpiffs(const fuzz::Seeds& seeds) {
  for (const Place place : {Place::kDirect, Place::kIndirect}) {
    const std::string suffix =
        place == Place::kDirect ? "-direct" : "-indirect";
    AddSpiff(seeds, "entries" + suffix, SpiffWithEveryEntry(place));
    SpiffFile indexed = SpiffOfJpeg({.width = 17,
                                     .height = 9,
                                     .process = Process::kProgressive,
                                     .sampling = {{}},
                                     .restart_interval = 2});
    AddScanIndex(place, place, indexed);
    AddSpiff(seeds, "scan-index" + suffix, indexed);
  }
  SpiffFile tiled = SpiffOfJpeg({.width = 8, .height = 20, .dnl = true});
  tiled.entries = {{14, BigEndianWords({0, 2}), BigEndianWords({80, 90})}};
  AddSpiff(seeds, "tile-index", tiled);
}

void AddStringSpiffs(const fuzz::Seeds& seeds) {
  using std::string_view_literals::operator""sv;
  SpiffFile file;
  for (const Place place : {Place::kDirect, Place::kIndirect}) {
    for (const std::string_view text :
         {"\0A\0B\0C"sv, "N-\0!"sv, "\xFF\xFEH\0"sv, "\xC3\xA9\f"sv, ""sv}) {
      file.entries.push_back(StringEntry(6, 255, text, place));
    }
  }
  AddSpiff(seeds, "iso-10646", file);
  file.entries = {StringEntry(6, 1, "a", Place::kIndirect),
                  ThumbnailEntry({}, Place::kIndirect),
                  StringEntry(7, 1, "b", Place::kIndirect)};
  file.entries[0].indirect = {'a', 0, 0, 1, 0, 0, 0, 0};
  file.entries[1].indirect->resize(12);
  AddSpiff(seeds, "filler", file);
}

void AddColorFaxSpiffs(const fuzz::Seeds& seeds) {
  const JpegPiece gamut = FaxPiece(1, {-3, 95, 128, 255, 128, 255});
  SpiffFile file = SpiffOfColorFax(
      {.width = 17, .height = 9},
      {FaxPiece(0, {1994, 200}), gamut, FaxPiece(2, {0x0044, 0x3635})});
  file.profile = 4;
  AddSpiff(seeds, "color-fax", file);
  SpiffFile deep = SpiffOfColorFax({.width = 8, .height = 8, .precision = 12},
                                   {gamut, FaxPiece(2, {0x4354, 7500})});
  deep.entries = {ThumbnailEntry(file, Place::kDirect)};
  AddSpiff(seeds, "color-fax-12-bit", deep);
  AddSpiff(
      seeds, "gray-fax",
      SpiffOfColorFax({.width = 8, .height = 8, .sampling = {{}}}, {gamut}));
}

SLUICE_SEEDS(spiff, seeds) {
  AddRawSpiffs(seeds);
  AddCodedSpiffs(seeds);
  AddDirectorySpiffs(seeds);
  AddStringSpiffs(seeds);
  AddColorFaxSpiffs(seeds);
  AddSpiff(seeds, "row-padding",
           SpiffOfBilevel(13, 2, 0, {0xA5, 0xF0, 0x0F, 0x11}));
}

}  // namespace
}  // namespace sluice::test
