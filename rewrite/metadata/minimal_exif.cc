#include "rewrite/metadata/minimal_exif.h"

#include <string_view>

namespace sluice::rewrite {
namespace {

// These tags are in CIPA DC-008 4.6.5.
constexpr tiff::Tag kExifVersion{0x9000};
constexpr tiff::Tag kDateTimeOriginal{0x9003};
constexpr tiff::Tag kMakerNote{0x927C};

}  // namespace

MinimalExif::MinimalExif(Orientation orientation, WholeDensity density,
                         const Annotations& annotations) {
  picture_.AddOrientation(orientation);
  if (density != WholeDensity())
    picture_.AddDensity({density.unit, density.x, density.y});
  picture_.AddText(tiff::Tag::kCopyright, AsBytes(annotations.copyright));
  picture_.AddText(tiff::Tag::kDateTime, AsBytes(annotations.date_changed));
  shot_.AddText(kDateTimeOriginal, AsBytes(annotations.date_taken));
  shot_.AddBytes(kMakerNote, annotations.maker_note);
  if (shot_.empty()) return;
  shot_.AddBytes(kExifVersion, AsBytes(std::string_view("0232")));
  // The pointer is itself an entry of the directory that it points past.
  constexpr uint64_t kEntrySize = 12;
  picture_.AddLong(
      tiff::Tag::kExifIfd,
      static_cast<uint32_t>(kTiffHeaderSize + picture_.size() + kEntrySize));
}

void MinimalExif::Write(ByteWriter& out) const {
  WriteTiffHeader(out);
  picture_.Write(kTiffHeaderSize, 0, out);
  if (!shot_.empty()) shot_.Write(kTiffHeaderSize + picture_.size(), 0, out);
}

}  // namespace sluice::rewrite
