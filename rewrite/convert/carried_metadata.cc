#include "rewrite/convert/carried_metadata.h"

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>
#include <variant>

#include "rewrite/metadata/icc_rebuilder.h"
#include "rewrite/metadata/minimal_exif.h"

namespace sluice::rewrite {
namespace {

struct TextSource {
  std::string_view group;
  std::string_view name;
  TextRole role;
};

constexpr auto kTextSources = std::to_array<TextSource>({
    {"comment", "text", TextRole::kComment},
    {"exif", "description", TextRole::kComment},
    {"exif", "artist", TextRole::kCreator},
    {"exif", "copyright", TextRole::kCopyright},
    {"spiff_description", "text", TextRole::kComment},
    {"spiff_title", "text", TextRole::kTitle},
    {"spiff_creator", "text", TextRole::kCreator},
    {"spiff_copyright", "text", TextRole::kCopyright},
    {"tiff", "description", TextRole::kComment},
    {"tiff", "document_name", TextRole::kTitle},
    {"tiff", "artist", TextRole::kCreator},
    {"tiff", "copyright", TextRole::kCopyright},
});

// A zero would end a TIFF or SPIFF string, and other control characters would
// make SPIFF's UTF-8 look like two-byte text.
uint8_t BlankControl(uint8_t byte) {
  return byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r' ? ' '
                                                                    : byte;
}

}  // namespace

Status CarriedMetadata::Read(const Field& field) {
  const auto* text = std::get_if<std::string_view>(&field.value);
  if (text == nullptr || text->empty()) return Ok();
  for (const TextSource& source : kTextSources) {
    if (source.group == field.group && source.name == field.name) {
      return AddText(source.role, AsBytes(*text));
    }
  }
  return Ok();
}

Status CarriedMetadata::Read(const Metadata& metadata) {
  const size_t size = metadata.data.size();
  switch (metadata.kind) {
    case MetadataKind::kComment:
      return Ok();  // It comes as a field too.
    case MetadataKind::kIccProfile:
      if (size > kMaxIccProfileSize) break;
      SLUICE_RETURN_IF_ERROR(
          profile_.AllocateUninitialized(job_->budget(), size));
      CopyTo(metadata.data, profile_.span());
      return Ok();
    case MetadataKind::kExif:
      // So little has no room for more than is carried over.
      if (size <= MinimalExif(Orientation::kFlip, {1, 1, 1}).size())
        return Ok();
      return job_->Note(Code::kNotCarriedOver, metadata.offset,
                        {"of the Exif data, only orientation, resolution, "
                         "thumbnail and text are carried over"});
    default:
      break;
  }
  return job_->Note(Code::kNotCarriedOver, metadata.offset);
}

Status CarriedMetadata::AddText(TextRole role, Bytes utf8) {
  Budget& budget = job_->budget();
  if (utf8.size() > kMaxTextSize) {
    return job_->Note(
        Code::kNotCarriedOver, budget.position(),
        {"a text of {} bytes is too long to carry over", utf8.size()});
  }
  Text text = {role, {}};
  SLUICE_RETURN_IF_ERROR(text.utf8.AllocateUninitialized(budget, utf8.size()));
  std::ranges::transform(utf8, text.utf8.begin(), BlankControl);
  return texts_.PushBack(budget, std::move(text));
}

}  // namespace sluice::rewrite
