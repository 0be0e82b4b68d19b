#include "decoder/metadata/mpf.h"

#include <algorithm>
#include <optional>
#include <string_view>

#include "decoder/metadata/fields.h"
#include "decoder/metadata/tag_directory.h"

namespace sluice {
namespace {

constexpr uint16_t kImageEntries = 0xB002;

std::string_view ImageTypeName(uint32_t attributes) {
  switch (attributes & 0xFFFFFF) {
    case 0x030000:
      return "primary";
    case 0x010001:
    case 0x010002:
    case 0x010003:
    case 0x010004:
    case 0x010005:
      return "preview";
    case 0x020001:
      return "panorama";
    case 0x020002:
      return "disparity";
    case 0x020003:
      return "multi-angle";
    case 0x040000:
      return "original";
    case 0x050000:
      return "gain-map";
    default:
      return "undefined";
  }
}

}  // namespace

bool MpfImage::IsPicture() const {
  return type == "primary" || type == "panorama" || type == "disparity" ||
         type == "multi-angle";
}

ByteReader FindMpfEntries(ByteReader data) {
  const std::optional<TagHeader> header = ParseTagHeader(data);
  if (!header) return {};
  return TagDirectory(*header, header->first_directory)
      .Find(kImageEntries)
      .values;
}

MpfImage TakeMpfImage(ByteReader& entries, uint64_t header_offset) {
  const uint32_t attributes = entries.U32();
  const uint32_t size = entries.U32();
  const uint32_t distance = entries.U32();
  entries.Skip(4);  // Dependent images.
  return {.type = ImageTypeName(attributes),
          .offset = distance == 0 ? 0 : header_offset + distance,
          .size = size};
}

Status MpfIndex::Read(Context& context, ByteReader data) {
  if (listed_) return Ok();
  const std::optional<TagHeader> header = ParseTagHeader(data);
  if (!header) return context.Deviation(Code::kMpfStructure, data.offset());
  header_offset_ = data.offset();
  TagDirectory directory(*header, header->first_directory);
  while (const std::optional<TagEntry> entry = directory.Next()) {
    if (entry->tag == kImageEntries) return ListImages(context, entry->values);
  }
  // An image taken out of such a file has attributes but no index.
  if (directory.whole()) return Ok();
  return context.Deviation(Code::kMpfStructure, data.offset());
}

Status MpfIndex::ListImages(Context& context, ByteReader entries) {
  listed_ = true;
  if (entries.empty() || entries.size() % kMpfEntrySize != 0) {
    SLUICE_RETURN_IF_ERROR(
        context.Deviation(Code::kMpfStructure, header_offset_));
  }
  for (int32_t index = 0; entries.size() >= kMpfEntrySize; ++index) {
    const MpfImage image = TakeMpfImage(entries, header_offset_);
    if (image.offset != 0) {
      lowest_ = std::min(lowest_, image.offset);
      highest_ = std::max(highest_, image.offset + image.size);
    }
    SLUICE_RETURN_IF_ERROR(Fields(context, "mpf_image", index)
                               .Word("type", image.type)
                               .Integer("offset", image.offset)
                               .Integer("size", image.size)
                               .status());
  }
  return Ok();
}

Status MpfIndex::CheckPlaces(Context& context, uint64_t picture_end,
                             uint64_t file_end) const {
  if (lowest_ >= picture_end && highest_ <= file_end) return Ok();
  return context.Deviation(Code::kMpfImageMissing, header_offset_);
}

}  // namespace sluice
