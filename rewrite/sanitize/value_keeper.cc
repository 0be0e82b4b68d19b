#include "rewrite/sanitize/value_keeper.h"

#include <algorithm>
#include <array>
#include <span>
#include <variant>

#include "decoder/metadata/xmp.h"
#include "decoder/output/orientation.h"

namespace sluice::rewrite {
namespace {

// The time follows ten characters of date and one between them.
CheckedText DateAndTime(std::string_view text) {
  return CheckedText::Date(text,
                           text.substr(std::min<size_t>(11, text.size())));
}

void KeepFirst(CheckedText& kept, const CheckedText& next) {
  if (kept.empty()) kept = next;
}

std::string_view XmpValue(std::string_view packet, std::string_view uri,
                          std::string_view name) {
  XmpProperty property = {name};
  ReadXmpProperties(packet, uri, std::span(&property, 1));
  return property.values[0];
}

}  // namespace

void ValueKeeper::Read(const Field& field) {
  constexpr auto kPlain = CheckedText::Source::kPlain;
  const auto* text = std::get_if<std::string_view>(&field.value);
  if (text == nullptr) return;
  if (wanted_.Has(Content::kCopyright) &&
      (field.name == "copyright" ||
       (field.group == "spiff_copyright" && field.name == "text")))
    KeepFirst(texts_.copyright, CheckedText::Line(*text, kPlain));
  if (!wanted_.Has(Content::kDate)) return;
  if (field.name == "date_time_original")
    KeepFirst(texts_.date_taken, DateAndTime(*text));
  if (field.name == "date_time")
    KeepFirst(texts_.date_changed, DateAndTime(*text));
  if (field.name == "date") spiff_day_ = CheckedText::Line(*text, kPlain);
  if (field.name == "time")
    KeepFirst(texts_.date_changed, CheckedText::Date(spiff_day_.view(), *text));
}

void ValueKeeper::ReadXmp(std::string_view packet) {
  if (wanted_.Has(Content::kPanorama) && !panorama_)
    panorama_ = Panorama::Read(packet);
  if (wanted_.Has(Content::kCopyright)) {
    KeepFirst(
        from_xmp_.copyright,
        CheckedText::Line(
            XmpValue(packet, "http://purl.org/dc/elements/1.1/", "rights"),
            CheckedText::Source::kXml));
  }
  if (!wanted_.Has(Content::kDate)) return;
  for (const std::string_view date :
       {XmpValue(packet, "http://ns.adobe.com/exif/1.0/", "DateTimeOriginal"),
        XmpValue(packet, "http://ns.adobe.com/photoshop/1.0/", "DateCreated"),
        XmpValue(packet, "http://ns.adobe.com/xap/1.0/", "CreateDate")})
    KeepFirst(from_xmp_.date_taken, DateAndTime(date));
}

void ValueKeeper::Close(const Geometry& geometry) {
  wanted_ = {};
  KeepFirst(texts_.copyright, from_xmp_.copyright);
  KeepFirst(texts_.date_taken, from_xmp_.date_taken);
  if (!panorama_) return;
  panorama_->Follow(UprightSize(geometry.stored, geometry.turn),
                    UprightSize(geometry.kept, geometry.turn),
                    UprightSize(geometry.target, geometry.turn));
}

Annotations ValueKeeper::annotations() const {
  return {texts_.copyright.view(), texts_.date_taken.view(),
          texts_.date_changed.view()};
}

ContentSet ValueKeeper::kept() const {
  ContentSet kept;
  if (!texts_.copyright.empty()) kept.Add(Content::kCopyright);
  if (!texts_.date_taken.empty() || !texts_.date_changed.empty())
    kept.Add(Content::kDate);
  if (panorama_) kept.Add(Content::kPanorama);
  return kept;
}

}  // namespace sluice::rewrite
