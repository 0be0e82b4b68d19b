#include <string>

#include "corpus/generator/seeds.h"
#include "tests/metadata/builder.h"
#include "tests/rewrite/profiles.h"
#include "tests/rewrite/tiff_files.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

void AddSanitizeFrames(const corpus::Seeds& seeds) {
  const std::vector<std::pair<std::string_view, JpegSpec>> frames = {
      {"baseline", {.restart_interval = 2}},
      {"progressive", {.process = Process::kProgressive}},
      {"incomplete",
       {.height = 40,
        .process = Process::kProgressive,
        .scans = {{{0, 1, 2}, 0, 0, 0, 1}, {{0}, 1, 5, 0, 2}}}},
      {"arithmetic",
       {.arithmetic = true, .sampling = {{1, 1}}, .quantizer = 1}},
      {"large-mcu", {.sampling = {{4, 4}, {2, 1}, {1, 1}}}},
      {"dnl", {.sampling = {{1, 1}}, .dnl = true}},
      {"twelve-bit",
       {.width = 16, .height = 16, .precision = 12, .quantizer = 300}},
      {"lossless",
       {.width = 6,
        .height = 5,
        .process = Process::kLossless,
        .sampling = {{1, 1}, {1, 1}, {1, 1}}}},
      {"hierarchical",
       {.width = 12,
        .height = 8,
        .sampling = {{1, 1}},
        .differential_frames = {{}}}}};
  for (const auto& [name, spec] : frames)
    seeds.Add("sanitize", name, BuildJpeg(spec).Bytes());
}

void AddSanitizeProfiles(const corpus::Seeds& seeds) {
  const auto add = [&](std::string_view name, ProfileKind kind, int version,
                       size_t components) {
    JpegFile file = BuildJpeg({.width = 8,
                               .height = 8,
                               .sampling = std::vector<Sampling>(components)});
    file.InsertBefore(marker::kDqt,
                      IccPiece(1, 1, MakeProfile(kind, version, "text")));
    seeds.Add("sanitize", name, file.Bytes());
  };
  add("gray-profile", ProfileKind::kGray, 2, 1);
  add("matrix-profile", ProfileKind::kRgbMatrix, 4, 3);
  add("table-profile", ProfileKind::kRgbTable, 4, 3);
  add("cmyk-profile", ProfileKind::kCmykTable, 4, 4);
}

Blob JpegWithEverything() {
  const Blob small =
      BuildJpeg({.width = 8, .height = 8, .jfif = false}).Bytes();
  JpegFile file = BuildJpeg({.width = 16, .height = 16});
  file.InsertAfter(
      marker::kApp0,
      ExifPiece({.picture = {TextTag(270, "description"),
                             {274, field_type::kShort, {6}},
                             {282, field_type::kRational, {300, 1}},
                             {283, field_type::kRational, {150, 1}}},
                 .thumbnail = JpegThumbnailTags(small)}));
  file.InsertAfter(marker::kSos, TextPiece(marker::kCom, "comment"));
  std::ranges::copy(std::string("<?=`id`;f();<svg onload>"),
                    file.Find(marker::kDqt).payload.begin() + 9);
  file.Find(marker::kEoi).tail = Ascii("trailer");
  return file.Bytes();
}

}  // namespace

SLUICE_SEEDS(rewrite, seeds) {
  AddSanitizeFrames(seeds);
  AddSanitizeProfiles(seeds);
  seeds.Add("sanitize", "metadata", JpegWithEverything());
  seeds.Add("sanitize", "spiff", SpiffWithEveryEntry(Place::kIndirect).Bytes());
  seeds.Add("sanitize", "spiff-bilevel",
            SpiffOfBilevel(13, 2, 0, {0xA5, 0xF0, 0x0F, 0x10}).Bytes());
  const JpegSpec part = {
      .width = 16, .height = 16, .quantizer = 20, .jfif = false};
  seeds.Add("sanitize", "tiff-tiles",
            WriteWithLibtiff({.part = part, .columns = 2, .rows = 2}));
  seeds.Add("sanitize", "tiff-mixed-tables",
            WriteWithLibtiff({.part = part, .rows = 2, .mixed_tables = true}));
  seeds.Add("sanitize", "tiff-lossless",
            WriteWithLibtiff({.part = {.width = 6,
                                       .height = 5,
                                       .process = Process::kLossless,
                                       .sampling = {{1, 1}}},
                              .rows = 1,
                              .photometric = 1}));
}

}  // namespace sluice::test
