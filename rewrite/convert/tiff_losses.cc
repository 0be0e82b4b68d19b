#include "rewrite/convert/tiff_losses.h"

#include <variant>

namespace sluice::rewrite {

void TiffLosses::Read(const Segment& segment) {
  if (segment.kind == SegmentKind::kCodedData) ++part_count_;
  if (segment.kind != SegmentKind::kDirectory) return;
  CloseDirectory();
  unlisted_directory_ = segment.offset;
}

void TiffLosses::Read(const Field& field) {
  const auto* value = std::get_if<int64_t>(&field.value);
  if (value == nullptr || field.group != "tiff") return;
  if (field.name == "tile_width") tile_width_ = *value;
  if (field.name == "tile_length") tile_height_ = *value;
  if (field.name == "rows_per_strip") strip_height_ = *value;
}

void TiffLosses::Read(const PageInfo& page) {
  if (unlisted_directory_ == page.offset) unlisted_directory_.reset();
  if (page.index != page_ && !first_other_page_)
    first_other_page_ = page.offset;
}

void TiffLosses::Read(const Warning& warning) {
  if (warning.code() == Code::kOtherPages) other_pages_noted_ = true;
  if (warning.code() == Code::kTiffFrameSize) odd_frames_ = true;
}

void TiffLosses::Finish(const ImageInfo& info, NoteList& notes) {
  if (info.container != Container::kTiff) return;
  CloseDirectory();
  // The decoder says so itself, unless it is only asked to validate. Whoever
  // asks for a later page knows that there are several.
  if (page_ == 0 && first_other_page_ && !other_pages_noted_) {
    notes.Add({Code::kOtherPages, *first_other_page_});
  }
  if (first_overview_) {
    notes.Lose(*first_overview_, {"the TIFF file's thumbnails, overviews or "
                                  "masks are not carried over"});
  }
  if (HasSeams(info)) {
    notes.Lose(0, {"the seams of strips or tiles are not carried over: chroma "
                   "blends differently there, which may shift pixels"});
  }
}

// Chroma is upsampled within each part, and so also from the padding of a part
// that reaches beyond the picture.
bool TiffLosses::HasSeams(const ImageInfo& info) const {
  if (info.component_count < 2) return false;
  const ComponentInfo& luma = info.components[0];
  const ComponentInfo& chroma = info.components[1];
  const bool across = tile_width_.value_or(info.width) != info.width;
  const bool down = tile_height_
                        ? tile_height_ != info.height
                        : part_count_ > 1 &&
                              strip_height_.value_or(info.height) < info.height;
  return (luma.horizontal != chroma.horizontal && (across || odd_frames_)) ||
         (luma.vertical != chroma.vertical && (down || odd_frames_));
}

void TiffLosses::CloseDirectory() {
  if (!first_overview_) first_overview_ = unlisted_directory_;
}

}  // namespace sluice::rewrite
