#include "rewrite/convert/text_list.h"

#include <algorithm>
#include <limits>
#include <string_view>
#include <utility>
#include <variant>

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
    {"spiff_version", "text", TextRole::kVersion},
    {"spiff_contact", "text", TextRole::kContact},
    {"tiff", "description", TextRole::kComment},
    {"tiff", "document_name", TextRole::kTitle},
    {"tiff", "artist", TextRole::kCreator},
    {"tiff", "copyright", TextRole::kCopyright},
});

// A zero would end a TIFF or SPIFF string, and T.84 F.2.3.2.1 advises against
// the other control characters.
uint8_t BlankControl(uint8_t byte) {
  return byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r' ? ' '
                                                                    : byte;
}

}  // namespace

Status TextList::Expect(Text text) {
  SLUICE_RETURN_IF_ERROR(expected_[static_cast<size_t>(text.role)].PushBack(
      *budget_, {texts_.size()}));
  return texts_.PushBack(*budget_, std::move(text));
}

Status TextList::Read(const Field& field) {
  const auto* value = std::get_if<std::string_view>(&field.value);
  const auto source = std::ranges::find_if(kTextSources, [&](const auto& each) {
    return each.group == field.group && each.name == field.name;
  });
  if (value == nullptr || source == kTextSources.end()) return Ok();
  if (field.group.starts_with("spiff")) {
    Vector<Expected>& expected = expected_[static_cast<size_t>(source->role)];
    const auto index = static_cast<size_t>(field.index);
    if (index >= expected.size()) return Ok();
    expected[index].arrived = true;
    return Fill(texts_[expected[index].place], AsBytes(*value));
  }
  if (value->empty()) return Ok();
  SLUICE_RETURN_IF_ERROR(
      texts_.PushBack(*budget_, {source->role, budget_->position()}));
  return Fill(texts_.back(), AsBytes(*value));
}

void TextList::Finish() {
  constexpr uint64_t kDropped = std::numeric_limits<uint64_t>::max();
  for (const Vector<Expected>& strings : expected_) {
    for (const auto& [place, arrived] : strings) {
      if (arrived) continue;
      notes_->Lose(std::exchange(texts_[place].offset, kDropped),
                   {"a SPIFF entry whose text cannot be read is not carried "
                    "over"});
    }
  }
  const auto end =
      std::remove_if(texts_.begin(), texts_.end(),
                     [](const Text& text) { return text.offset == kDropped; });
  texts_.Truncate(static_cast<size_t>(end - texts_.begin()));
}

Status TextList::Fill(Text& text, Bytes utf8) {
  SLUICE_RETURN_IF_ERROR(
      text.utf8.AllocateUninitialized(*budget_, utf8.size()));
  std::ranges::transform(utf8, text.utf8.begin(), BlankControl);
  if (!std::ranges::equal(utf8, text.utf8)) {
    notes_->Lose(text.offset, {"control characters in a text become spaces"});
  }
  return Ok();
}

}  // namespace sluice::rewrite
