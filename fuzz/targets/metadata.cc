// Application segments in front of a small, sound picture.
//
// The input is a list of records with "\nSEG" between them: the low bits of a
// marker, then a payload. Lengths are worked out here, so that mutations reach
// the parsers instead of breaking the framing.

#include <array>
#include <cstdint>
#include <vector>

#include "decoder/base/bytes.h"
#include "fuzz/support/framing.h"
#include "fuzz/support/oracle.h"
#include "fuzz/support/target.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/require.h"

namespace sluice::fuzz {
namespace {

struct PlainPicture {
  explicit PlainPicture(size_t components)
      : file(test::BuildJpeg(
            {.width = 4,
             .height = 2,
             .sampling = std::vector<test::Sampling>(components),
             .jfif = false})),
        samples(test::Decode(file.Bytes(), Stored()).pixels) {}

  static test::DecodeSetup Stored() {
    return {.request = {.format = PixelFormat::kStored8}};
  }

  test::JpegFile file;
  test::Raster samples;
};

// Three bytes a pixel, or one after a palette.
void CheckSize(const test::RecordedThumbnail& thumbnail) {
  if (thumbnail.coding == "jpeg") return;
  const uint64_t pixels = uint64_t{thumbnail.width} * thumbnail.height;
  if (thumbnail.coding == "ycbcr") {
    test::Require(pixels < thumbnail.data.size(), "a thumbnail lacks samples");
    return;
  }
  test::Require(pixels <= thumbnail.data.size() &&
                    thumbnail.data.size() ==
                        (thumbnail.coding == "rgb" ? 3 * pixels : 768 + pixels),
                "a thumbnail's data is not of its size");
}

}  // namespace

SLUICE_FUZZ_TARGET(metadata, input) {
  static const std::array kPictures = {PlainPicture(3), PlainPicture(1),
                                       PlainPicture(4)};
  const PlainPicture& plain =
      kPictures[input.empty() ? 0 : (input[0] >> 5) % kPictures.size()];
  test::JpegFile file = plain.file;
  const std::vector<test::JpegPiece> pieces = SplitRecords(input);
  file.pieces.insert(file.pieces.begin() + 1, pieces.begin(), pieces.end());
  const std::vector<uint8_t> bytes = file.Bytes();

  const test::Recording seen = test::Decode(bytes, PlainPicture::Stored());
  // A segment that holds a larger frame and then an SOI is just what a length
  // that runs over the main picture leaves.
  if (seen.status.code() == Code::kEmbeddedPicture &&
      AsText(input).find("\xFF\xD8") != std::string_view::npos)
    return;
  test::Require(
      seen.status.ok() && !seen.summary.damaged && seen.pixels == plain.samples,
      "metadata never costs a pixel");

  for (const test::RecordedThumbnail& each : seen.thumbnails) CheckSize(each);

  test::DecodeSetup setup = ChooseSetup(input);
  if (!seen.thumbnails.empty()) {
    setup.options.thumbnail = input.size() % (seen.thumbnails.size() + 1);
  }
  CheckDecoding(bytes, setup);
}

}  // namespace sluice::fuzz
