#include "decoder/container/spiff/payload.h"

#include <cstddef>

namespace sluice::spiff {
namespace {

// The text is null if the picture can be decoded.
Detail FindShapeFault(const ImageHeader& picture) {
  constexpr uint8_t kMostBits = 16;
  if (picture.width == 0) return {"the picture's width is zero"};
  if (picture.height == 0) return {"the picture's height is zero"};
  if (picture.components == 0) return {"the picture has no components"};
  if (picture.bits == 0 || picture.bits > kMostBits) {
    return {"a sample cannot have {} bits", picture.bits};
  }
  if (!IsBilevelCoding(picture.compression)) return {};
  if (picture.components != 1) {
    return {"bi-level data cannot have {} components", picture.components};
  }
  if (picture.bits == 1) return {};
  return {"bi-level data cannot have {} bits per sample", picture.bits};
}

}  // namespace

Result<Owned<Payload>> OpenPayload(Context& context, const PayloadPlan& plan) {
  context.budget().MarkPosition(plan.offset);
  switch (plan.picture.compression) {
    case Compression::kNone:
      return OpenRawPayload(context, plan);
    case Compression::kMh:
    case Compression::kMr:
    case Compression::kMmr:
    case Compression::kJbig:
      return OpenBilevelPayload(context, plan);
    case Compression::kJpeg:
      return OpenJpegPayload(context, plan);
    case Compression::kJpegLs:
      return Unsupported(
          Code::kSpiffCompression, plan.offset,
          {"the image data is JPEG-LS (T.87), which is not supported"});
  }
  return Unsupported(Code::kSpiffCompression, plan.offset,
                     {"SPIFF compression {} is unknown",
                      static_cast<uint64_t>(plan.picture.compression)});
}

Result<ImageInfo> DescribeAsDeclared(const ImageHeader& picture,
                                     Coding coding) {
  if (const Detail fault = FindShapeFault(picture); fault.text != nullptr) {
    return Invalid(Code::kSpiffHeader, picture.offset, fault);
  }
  ImageInfo info;
  info.coding = coding;
  info.width = picture.width;
  info.height = picture.height;
  info.precision = picture.bits;
  info.component_count = picture.components;
  for (size_t c = 0; c < picture.components; ++c) {
    info.components[c].id = static_cast<uint8_t>(c + 1);
  }
  Describe(picture, info);
  return info;
}

uint64_t RawRowSize(const ImageHeader& picture) {
  // Of 32, 8 and 8 bits, so the product fits.
  return CeilDiv(uint64_t{picture.width} * picture.components * picture.bits,
                 8);
}

Status ReportImageData(Context& context, const PayloadPlan& plan,
                       uint64_t end_offset) {
  if (plan.directory == nullptr) return Ok();
  return context.Emit(Segment{.kind = SegmentKind::kCodedData,
                              .name = "image data",
                              .offset = plan.offset,
                              .size = end_offset - plan.offset});
}

}  // namespace sluice::spiff
