// Seeds for the metadata target, in the form that fuzz/targets/metadata.cc
// describes, and whole files for the C API's.

#include <string_view>
#include <vector>

#include "fuzz/seeds/seeds.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/random.h"

namespace sluice::test {
namespace {

using std::string_view_literals::operator""sv;

Blob AsRecords(const std::vector<JpegPiece>& pieces) {
  Blob records;
  for (const JpegPiece& piece : pieces) {
    if (!records.empty()) records = Join({records, Ascii("\nSEG")});
    const uint8_t low_bits = piece.marker & 0x1F;
    records = Join({records, {low_bits}, piece.payload});
  }
  return records;
}

ExifSpec CameraExif(bool big_endian, const std::vector<Tag>& thumbnail) {
  return {.big_endian = big_endian,
          .picture = {TextTag(0x010F, "Maker"),
                      {0x0112, field_type::kShort, {6}},
                      {0x011A, field_type::kRational, {300, 1}},
                      {0x011B, field_type::kRational, {600, 2}},
                      {0x0128, field_type::kShort, {3}}},
          .shot = {TextTag(0x9003, "2020:01:02 03:04:05")},
          .thumbnail = thumbnail};
}

void AddSeveralPictures(const fuzz::Seeds& seeds) {
  const JpegFile small = BuildJpeg({.width = 8, .height = 8});
  const auto with = [&](const JpegPiece& piece) {
    return JpegFile(small).InsertAfter(marker::kApp0, piece);
  };
  const auto add_gain_map = [&](std::string_view name, const JpegPiece& piece) {
    seeds.Add("jfif", name,
              BuildMpo(with(AppleExifPiece(1500, 5)), {}, with(piece).Bytes()));
  };
  add_gain_map(
      "iso-gain-map.jpg",
      IsoGainMapPiece(0x40, {0, 1, 5, 2, 0, 1, 5, 2, 1, 1, 1, 64, 1, 64}));
  add_gain_map(
      "ultra-hdr.jpg",
      XmpPiece("<d xmlns:g='http://ns.adobe.com/hdr-gain-map/1.0/' "
               "g:HDRCapacityMax='2.5e0'><!-- --><g:GainMapMax><s><i>1</i>"
               "<i>2</i><i>3</i></s></g:GainMapMax><g:Gamma/></d>"));
  add_gain_map("apple-gain-map.jpg",
               XmpPiece("<d xmlns:h='http://ns.apple.com/HDRGainMap/1.0/' "
                        "h:HDRGainMapHeadroom='6'>"
                        "urn:com:apple:photo:2020:aux:hdrgainmap</d>"));

  const Blob frame = small.Bytes();
  const Blob part = Ascii("--b\r\nContent-Type: image/jpeg\r\n\r\n");
  seeds.Add("jfif", "stereo.mpo", BuildMpo(small, Ascii("?"), frame, 0x020002));
  seeds.Add("jfif", "multipart.mjpeg", Join({part, frame, part, frame}));
  seeds.Add("jfif", "cut-frames.mjpeg",
            Join({frame,
                  Blob(3),
                  {frame.begin(), frame.end() - 9},
                  {frame.begin(), frame.begin() + 40},
                  JpegFile(small).RemoveAll(marker::kDht).Bytes()}));
  seeds.Add("jfif", "motion-photo.jpg",
            Join({frame, BigEndian(16, 4), Ascii("ftypmp42"), frame}));
}

SLUICE_SEEDS(metadata, seeds) {
  const auto add = [&](std::string_view name,
                       const std::vector<JpegPiece>& pieces) {
    seeds.Add("metadata", name, AsRecords(pieces));
  };
  Random random(1);
  const Blob rgb = random.Bytes(3 * 2 * 3);
  const Blob jpeg = BuildJpeg({.width = 9, .height = 7, .jfif = false}).Bytes();
  const Blob profile = BuildIccProfile("RGB ", 4);

  add("jfif-thumbnail", {JfifWith(Join({{1, 2, 1, 0, 72, 0, 72, 3, 2}, rgb}))});
  add("jfxx-jpeg", {JfifPiece(), JfxxWith(Join({{0x10}, jpeg}))});
  add("jfxx-palette",
      {JfifPiece(), JfxxWith(Join({{0x11, 3, 2}, random.Bytes(768 + 6)}))});
  add("jfxx-rgb", {JfifPiece(), JfxxWith(Join({{0x13, 3, 2}, rgb}))});
  add("exif-jpeg", {ExifPiece(CameraExif(true, JpegThumbnailTags(jpeg)))});
  add("exif-rgb", {ExifPiece(CameraExif(false, RgbThumbnailTags(3, 2, rgb)))});
  add("exif-ycbcr", {ExifPiece({.thumbnail = YCbCrThumbnailTags(
                                    3, 3, {2, 1}, random.Bytes(24))})});
  add("exif-adobe-rgb", {ExifPiece(AdobeRgbExif())});
  add("phone", {XmpPiece("http://ns.adobe.com/hdr-gain-map/1.0/"),
                JfifWith(Join({{1, 1, 0, 0, 0, 0, 0, 0, 0}, Ascii("AMPF")})),
                TextPiece(0xE2, "urn:iso:std:iso:ts:21496:-1\0\0\0\0\0"sv)});
  add("icc-cut", {IccPiece(1, 1, {profile.begin(), profile.end() - 2})});
  add("exif-twice", {ExifPiece({.link = 8}), ExifPiece(CameraExif(true, {}))});
  add("icc-v2", {IccPiece(1, 1, BuildIccProfile())});
  add("icc-v4-chunks",
      {IccPiece(2, 2, {profile.begin() + 60, profile.end()}),
       IccPiece(1, 2, {profile.begin(), profile.begin() + 60})});
  add("mpf", {MpfPiece(BuildMpf(500, 100))});
  add("adobe", {JfifPiece(), AdobePiece(0), AdobePiece(1)});
  add("text",
      {TextPiece(marker::kCom, "caf\xE9"),
       TextPiece(marker::kCom, "café 😀"),
       XmpPiece("<x/>"),
       {0xE1, Join({Ascii("http://ns.adobe.com/xmp/extension/\0"sv),
                    Blob(32, 'A'), BigEndian(4, 4), Blob(4), Ascii("<x/>")})}});

  JpegFile camera = BuildJpeg().InsertAfter(
      marker::kApp0, ExifPiece({.thumbnail = JpegThumbnailTags(jpeg)}));
  seeds.Add("jfif", "after-a-line-end.jpg",
            Join({Ascii("\xEF\xBB\xBF\r\n"), camera.Bytes()}));
  camera.Find(0xE1).length = 20;
  seeds.Add("jfif", "exif-far-too-short.jpg", camera.Bytes());
  camera.Find(0xE1).length = camera.Find(0xE1).payload.size() + 2 - jpeg.size();
  seeds.Add("jfif", "exif-ends-at-its-thumbnail.jpg", camera.Bytes());
  AddSeveralPictures(seeds);

  JpegFile photo = BuildJpeg({.process = Process::kProgressive});
  photo.InsertAfter(marker::kApp0, IccPiece(1, 1, profile))
      .InsertAfter(marker::kApp0, TextPiece(marker::kCom, "hello"))
      .InsertAfter(marker::kApp0,
                   ExifPiece(CameraExif(true, JpegThumbnailTags(jpeg))));
  seeds.Add("c_api", "progressive-with-metadata", photo.Bytes());
  seeds.Add("c_api", "baseline", BuildJpeg({.restart_interval = 1}).Bytes());
  seeds.Add("c_api", "dnl", BuildJpeg({.dnl = true}).Bytes());
  seeds.Add("c_api", "lossless",
            BuildJpeg({.width = 12, .height = 9, .process = Process::kLossless})
                .Bytes());
}

}  // namespace
}  // namespace sluice::test
