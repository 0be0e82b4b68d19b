#include "tests/support/rewrite/uploads.h"

#include <string>

#include "tests/support/jpeg/builder.h"

namespace sluice::test {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::string_view kHdrgm = "http://ns.adobe.com/hdr-gain-map/1.0/";

JpegPiece AppleXmpPiece(std::string_view more) {
  return XmpWith(
      "HDRGainMap", "http://ns.apple.com/HDRGainMap/1.0/",
      "xmlns:apdi='http://ns.apple.com/pixeldatainfo/1.0/'",
      "<apdi:AuxiliaryImageType>urn:com:apple:photo:2020:aux:hdrgainmap"
      "</apdi:AuxiliaryImageType>" +
          std::string(more));
}

}  // namespace

JpegFile PhotoWith(const JpegSpec& spec, const std::vector<JpegPiece>& pieces) {
  JpegFile file = BuildJpeg(spec);
  const bool has_jfif = file.pieces[1].marker == marker::kApp0;
  file.pieces.insert(file.pieces.begin() + (has_jfif ? 2 : 1), pieces.begin(),
                     pieces.end());
  return file;
}

JpegPiece OrientationPiece(int orientation) {
  return ExifPiece(
      {.picture = {
           {274, field_type::kShort, {static_cast<uint64_t>(orientation)}}}});
}

JpegPiece XmpWith(std::string_view prefix, std::string_view uri,
                  std::string_view attributes, std::string_view content) {
  return XmpPiece(
      "<x:xmpmeta><rdf:RDF><rdf:Description xmlns:" + std::string(prefix) +
      "='" + std::string(uri) + "' " + std::string(attributes) + ">" +
      std::string(content) + "</rdf:Description></rdf:RDF></x:xmpmeta>");
}

JpegPiece PanoramaPiece(std::string_view more_attributes) {
  return XmpWith(
      "p", "http://ns.google.com/photos/1.0/panorama/",
      std::string(more_attributes) +
          " p:ProjectionType='equirectangular' p:UsePanoramaViewer='True'"
          " p:CroppedAreaImageWidthPixels='64' "
          "p:CroppedAreaImageHeightPixels='32'"
          " p:FullPanoWidthPixels='128' p:FullPanoHeightPixels='64'"
          " p:CroppedAreaLeftPixels='16' p:CroppedAreaTopPixels='8'");
}

Blob HdrPhoto(GainMapForm form, JpegFile picture, JpegFile gain_map) {
  const auto add = [](JpegFile& file, const JpegPiece& piece) {
    file.InsertBefore(marker::kDqt, piece);
  };
  if (form == GainMapForm::kIso) {
    std::vector<int32_t> numbers = {0, 1, 7, 2};
    for (const int32_t i : {0, 1, 2})
      numbers.insert(numbers.end(), {-i, 8, 2 + i, 1, 3, 2, 1, 64, 1, 32});
    add(picture, TextPiece(0xE2, "urn:iso:std:iso:ts:21496:-1\0\0\0\0\0"sv));
    add(gain_map, IsoGainMapPiece(0xC0, numbers));
  } else if (form == GainMapForm::kUltraHdr) {
    add(picture, XmpWith("g", kHdrgm, "g:Version='1.0'"));
    add(gain_map,
        XmpWith(
            "g", kHdrgm,
            "g:GainMapMin='-0.25' g:GainMapMax='2.5' g:HDRCapacityMax='2.5'"));
  } else if (form == GainMapForm::kAppleNote) {
    add(picture, AppleExifPiece(1200, 5));
    add(gain_map, AppleXmpPiece(""));
  } else {
    add(gain_map, AppleXmpPiece("<HDRGainMap:HDRGainMapHeadroom>4</"
                                "HDRGainMap:HDRGainMapHeadroom>"));
  }
  return BuildMpo(picture, {}, gain_map.Bytes());
}

}  // namespace sluice::test
