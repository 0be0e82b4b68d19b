#include "decoder/metadata/mpf.h"

#include <algorithm>
#include <optional>
#include <string_view>

#include "decoder/metadata/fields.h"
#include "decoder/metadata/tag_directory.h"

namespace sluice {
namespace {

constexpr uint16_t kImageEntries = 0xB002;
constexpr uint64_t kImageEntrySize = 16;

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

Status MpfIndex::Read(Context& context, ByteReader data) {
  if (listed_) return Ok();
  const std::optional<TagHeader> header = ParseTagHeader(data);
  if (!header) return context.Deviation(Code::kMpfStructure, data.offset());
  header_offset_ = data.offset();
  index_end_ = data.offset() + data.size();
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
  if (entries.empty() || entries.size() % kImageEntrySize != 0) {
    SLUICE_RETURN_IF_ERROR(
        context.Deviation(Code::kMpfStructure, header_offset_));
  }
  for (int32_t index = 0; entries.size() >= kImageEntrySize; ++index) {
    const uint32_t attributes = entries.U32();
    const uint32_t size = entries.U32();
    const uint32_t distance = entries.U32();
    entries.Skip(4);  // Dependent images.
    const std::string_view type = ImageTypeName(attributes);
    lists_gain_map_ = lists_gain_map_ || type == "gain-map";
    // Zero stands for the picture that holds the index.
    const uint64_t offset = distance == 0 ? 0 : header_offset_ + distance;
    if (distance != 0) {
      lowest_ = std::min(lowest_, offset);
      highest_ = std::max(highest_, offset + size);
    }
    SLUICE_RETURN_IF_ERROR(Fields(context, "mpf_image", index)
                               .Word("type", type)
                               .Integer("offset", offset)
                               .Integer("size", size)
                               .status());
  }
  return Ok();
}

Bytes MpfIndex::FurtherImagesIn(ByteReader input) const {
  // What precedes the index's end is in `input` only if the chunk is large.
  const uint64_t start = std::max(lowest_, index_end_);
  input.TakeUpTo(start - std::min(start, input.offset()));
  return input.TakeUpTo(highest_ - std::min(highest_, input.offset()));
}

Status MpfIndex::CheckPlaces(Context& context, uint64_t picture_end,
                             uint64_t file_end) const {
  if (lowest_ >= picture_end && highest_ <= file_end) return Ok();
  return context.Deviation(Code::kMpfImageMissing, header_offset_);
}

}  // namespace sluice
