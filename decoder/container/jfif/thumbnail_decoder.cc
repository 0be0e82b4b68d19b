#include "decoder/container/jfif/thumbnail_decoder.h"

#include <array>
#include <cstddef>
#include <cstdint>

#include "decoder/base/memory.h"
#include "decoder/container/jfif/color_hints.h"
#include "decoder/container/jfif/jfif_segments.h"
#include "decoder/container/jfif/picture_stream.h"
#include "decoder/output/output.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jfif {
namespace {

class JpegThumbnail final : public PictureStream {
 public:
  JpegThumbnail(Context& context, Orientation orientation)
      : PictureStream(context), orientation_(orientation) {}

  Task<Status> Decode(ByteReader data) {
    SLUICE_CO_RETURN_IF_ERROR(Open());
    SLUICE_CO_RETURN_IF_ERROR(co_await stream().Push(data));
    co_return co_await stream().Finish(data.offset() + data.size());
  }

 private:
  Status OnSegment(const Segment& segment) override {
    if (segment.kind != SegmentKind::kMarker) return Ok();
    ByteReader payload(segment.payload, segment.offset);
    if (segment.tag == jpeg::kApp0 && payload.Consume(kJfifIdentifier)) {
      hints_.jfif = hints_.jfif || payload.size() >= kJfifFieldsSize;
    } else if (segment.tag == kAdobeMarker &&
               payload.Consume(kAdobeIdentifier)) {
      const Result<AdobeSegment> adobe = ParseAdobeSegment(payload);
      if (adobe.ok()) hints_.adobe = *adobe;
    }
    return Ok();
  }

  Status Describe(ImageInfo& info) override {
    info.color_space =
        ChooseColorSpace(hints_, info, context().options().inverted_cmyk);
    info.orientation = orientation_;
    return Ok();
  }

  Orientation orientation_;
  ColorHints hints_;
};

ImageInfo DescribeRaw(const Thumbnail& thumbnail, Orientation orientation) {
  ImageInfo info;
  info.coding = Coding::kUncompressed;
  info.width = thumbnail.width;
  info.height = thumbnail.height;
  info.component_count = kRgbPixelSize;
  const bool ycbcr = thumbnail.kind == Thumbnail::Kind::kYCbCr;
  const Bytes ids = AsBytes(ycbcr ? "\1\2\3" : "RGB");
  for (size_t c = 0; c < ids.size(); ++c) info.components[c].id = ids[c];
  info.color_space = ycbcr ? ColorSpace::kYCbCr : ColorSpace::kRgb;
  info.orientation = orientation;
  return info;
}

// `planes` holds one row of each component.
Status WritePlanes(Output& output, Bytes planes, uint32_t width) {
  const std::array<Bytes, kRgbPixelSize> row = {
      planes.first(width), planes.subspan(width, width), planes.last(width)};
  if (output.demand().want == Want::kPixels) {
    return output.WriteRow(PlanarRow<uint8_t>(row));
  }
  for (uint8_t component = 0; component < kRgbPixelSize; ++component) {
    SLUICE_RETURN_IF_ERROR(
        output.WritePlaneRow(component, width, row[component]));
  }
  return Ok();
}

// Chroma is repeated over its unit, as libtiff repeats it.
std::array<uint8_t, kRgbPixelSize> PixelAt(const Thumbnail& thumbnail,
                                           uint32_t x, uint32_t y) {
  const Bytes data = thumbnail.data.rest();
  const size_t unit = size_t{y / thumbnail.unit_height} *
                          CeilDiv(thumbnail.width, thumbnail.unit_width) +
                      x / thumbnail.unit_width;
  if (thumbnail.kind == Thumbnail::Kind::kYCbCr) {
    const size_t lumas = size_t{thumbnail.unit_width} * thumbnail.unit_height;
    const Bytes samples = data.subspan(unit * (lumas + 2));
    return {samples[y % thumbnail.unit_height * thumbnail.unit_width +
                    x % thumbnail.unit_width],
            samples[lumas], samples[lumas + 1]};
  }
  const size_t index = thumbnail.kind == Thumbnail::Kind::kPalette
                           ? data[kPaletteSize + unit]
                           : unit;
  const Bytes color = data.subspan(index * kRgbPixelSize);
  return {color[0], color[1], color[2]};
}

Task<Status> WriteRaw(Context& context, const Thumbnail& thumbnail,
                      Output& output) {
  const size_t width = thumbnail.width;
  Buffer<uint8_t> planes;
  SLUICE_CO_RETURN_IF_ERROR(
      planes.Allocate(context.budget(), CheckedSize(width) * kRgbPixelSize));
  for (uint32_t y = 0; y < thumbnail.height; ++y) {
    co_await context.pacer().Checkpoint();
    for (uint32_t x = 0; x < width; ++x) {
      const std::array<uint8_t, kRgbPixelSize> color = PixelAt(thumbnail, x, y);
      for (size_t c = 0; c < kRgbPixelSize; ++c) {
        planes[c * width + x] = color[c];
      }
    }
    SLUICE_CO_RETURN_IF_ERROR(
        WritePlanes(output, planes.span(), thumbnail.width));
  }
  co_return Ok();
}

Task<Status> DecodeRaw(Context& context, const Thumbnail& thumbnail,
                       Orientation orientation) {
  SLUICE_CO_RETURN_IF_ERROR(
      context.Require(Feature::kUncompressed, thumbnail.data.offset()));
  SLUICE_CO_ASSIGN_OR_RETURN(
      const Owned<Output> output,
      co_await Output::Begin(context, DescribeRaw(thumbnail, orientation),
                             /*codec_scales=*/false));
  const Want want = output->demand().want;
  if (want == Want::kPixels || want == Want::kPlanes) {
    SLUICE_CO_RETURN_IF_ERROR(co_await WriteRaw(context, thumbnail, *output));
  }
  co_return co_await output->End();
}

}  // namespace

Task<Status> DecodeThumbnail(Context& context, const Thumbnail& thumbnail,
                             Orientation orientation) {
  context.budget().MarkPosition(thumbnail.data.offset());
  if (thumbnail.kind == Thumbnail::Kind::kJpeg) {
    SLUICE_CO_ASSIGN_OR_RETURN(
        const Owned<JpegThumbnail> jpeg,
        MakeOwned<JpegThumbnail>(context.budget(), context, orientation));
    co_return co_await jpeg->Decode(thumbnail.data);
  }
  co_return co_await DecodeRaw(context, thumbnail, orientation);
}

}  // namespace sluice::jfif
