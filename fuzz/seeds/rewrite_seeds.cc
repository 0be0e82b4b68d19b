#include <algorithm>
#include <string>

#include "fuzz/seeds/seeds.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/rewrite/profiles.h"
#include "tests/support/rewrite/tiff_files.h"
#include "tests/support/rewrite/uploads.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

void AddSanitizeFrames(const fuzz::Seeds& seeds) {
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

void AddSanitizeProfiles(const fuzz::Seeds& seeds) {
  const auto add = [&](std::string_view name, ProfileKind kind, int version,
                       size_t components) {
    JpegFile file = BuildJpeg({.width = 8,
                               .height = 8,
                               .sampling = std::vector<Sampling>(components)});
    Blob profile = MakeProfile(kind, version, "text");
    // The date, which would make every run of the generator differ.
    std::fill_n(profile.begin() + 24, 12, 0);
    file.InsertBefore(marker::kDqt, IccPiece(1, 1, profile));
    seeds.Add("sanitize", name, file.Bytes());
  };
  add("gray-profile", ProfileKind::kGray, 2, 1);
  add("matrix-profile", ProfileKind::kRgbMatrix, 4, 3);
  add("table-profile", ProfileKind::kRgbTable, 4, 3);
  add("cmyk-profile", ProfileKind::kCmykTable, 4, 4);
  add("table-profile-2", ProfileKind::kRgbTable, 2, 3);
  add("cmyk-profile-2", ProfileKind::kCmykTable, 2, 4);
}

// Quantisers pass into the output as they are, so signatures there are found.
void AddActiveContent(const fuzz::Seeds& seeds) {
  int index = 0;
  for (const std::string_view text :
       {"<?PHP\n<?=include'x';<? system ('id');<?\n$_GET[0];;;;;",
        "__halt_compiler%PDF-<script><img/src=x.png><meta>\x80<?php?",
        "PK\3\4\1\1\1\1\x08\1PK\1\2\1\1\1\1\1\1PK\5\6<?=require<?=f(x)"}) {
    JpegFile file = BuildJpeg({.width = 8, .height = 8, .sampling = {{}}});
    std::ranges::copy(text, file.Find(marker::kDqt).payload.begin() + 1);
    seeds.Add("sanitize", "active-content-" + std::to_string(index++),
              file.Bytes());
  }
}

void AddConvertedThumbnails(const fuzz::Seeds& seeds) {
  const auto add = [&](std::string_view name, const Blob& extension) {
    JpegFile file = BuildJpeg({.width = 8, .height = 8});
    seeds.Add("sanitize", name,
              file.InsertAfter(marker::kApp0, JfxxWith(extension)).Bytes());
  };
  const auto jpeg = [](JpegSpec spec) {
    spec.width = spec.height = 8;
    spec.jfif = false;
    return Join({{0x10}, BuildJpeg(spec).Bytes()});
  };
  add("thumbnail-rgb", Join({{0x13, 2, 1}, Blob(6, 99)}));
  add("thumbnail-dnl", jpeg({.dnl = true}));
  add("thumbnail-lossless",
      jpeg({.process = Process::kLossless, .sampling = {{}}, .dnl = true}));
  add("thumbnail-large-mcu", jpeg({.sampling = {{4, 4}, {1, 1}, {1, 1}}}));
}

void AddTurnedPhotos(const fuzz::Seeds& seeds) {
  const std::vector<JpegSpec> specs = {
      {.width = 32, .height = 16},
      {.width = 21, .height = 35},
      {.width = 24,
       .height = 9,
       .process = Process::kProgressive,
       .sampling = {{2, 1}, {1, 1}, {1, 1}}},
      {.width = 70,
       .height = 50,
       .sampling = {{1, 1}},
       .quantizer = 40,
       .dnl = true},
      {.width = 9, .height = 12, .sampling = {{1, 2}, {1, 1}, {1, 1}, {1, 2}}},
      {.width = 10, .height = 7, .precision = 12},
      {.width = 33, .height = 17, .sampling = {{4, 1}, {1, 1}, {1, 1}}}};
  int orientation = 2;
  for (const JpegSpec& spec : specs) {
    seeds.Add("sanitize", "orientation-" + std::to_string(orientation),
              PhotoWith(spec, {OrientationPiece(orientation)}).Bytes());
    ++orientation;
  }
}

void AddKeptContent(const fuzz::Seeds& seeds) {
  const JpegSpec spec = {.width = 36, .height = 20, .quantizer = 40};
  for (int form = 0; form < 4; ++form) {
    const JpegSpec map = {.width = 18,
                          .height = 10,
                          .sampling = std::vector<Sampling>(form == 0 ? 3 : 1),
                          .quantizer = 40};
    seeds.Add("sanitize", "gain-map-" + std::to_string(form),
              HdrPhoto(static_cast<GainMapForm>(form),
                       PhotoWith(spec, {OrientationPiece(2 * form + 1)}),
                       BuildJpeg(map)));
  }
  JpegFile texts = PhotoWith(
      spec, {ExifPiece({.picture = {TextTag(306, "2024:02:29 23:59:59"),
                                    TextTag(33432, "\xC2\xA9 A <b>\tC")},
                        .shot = {TextTag(0x9003, "2023:01:02 03:04:05"),
                                 TextTag(0xA431, "1")}}),
             PanoramaPiece("p:PosePitchDegrees='-1.257'"),
             TextPiece(0xEB, "JP..jumbjumdc2pa")});
  texts.Find(marker::kEoi).tail = Join({BigEndian(24, 4), Ascii("ftypmp42")});
  seeds.Add("sanitize", "kept-values", texts.Bytes());
  seeds.Add(
      "sanitize", "kept-xmp",
      PhotoWith(spec, {XmpWith("dc", "http://purl.org/dc/elements/1.1/",
                               "xmlns:x='http://ns.adobe.com/xap/1.0/' "
                               "x:CreateDate='2020-05-06T07:08:09Z'",
                               "<dc:rights>&#169; &#x41; &amp; B</dc:rights>")})
          .Bytes());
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
  AddActiveContent(seeds);
  AddConvertedThumbnails(seeds);
  AddTurnedPhotos(seeds);
  AddKeptContent(seeds);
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
