// Notes what the layout of a TIFF file loses in a conversion.

#ifndef REWRITE_CONVERT_TIFF_LOSSES_H_
#define REWRITE_CONVERT_TIFF_LOSSES_H_

#include <cstdint>
#include <optional>

#include "rewrite/container/note_list.h"
#include "sluice/events.h"
#include "sluice/image_info.h"
#include "sluice/status.h"

namespace sluice::rewrite {

// The output has one page, in one piece.
class TiffLosses {
 public:
  explicit TiffLosses(uint32_t page) : page_(page) {}

  void Read(const Segment& segment);
  void Read(const Field& field);
  void Read(const PageInfo& page);
  void Read(const Warning& warning);

  void Finish(const ImageInfo& info, NoteList& notes);

 private:
  bool HasSeams(const ImageInfo& info) const;
  void CloseDirectory();

  uint32_t page_;
  // This is the offset of the latest directory, until it is listed as a page.
  std::optional<uint64_t> unlisted_directory_;
  std::optional<uint64_t> first_overview_;
  std::optional<uint64_t> first_other_page_;
  bool other_pages_noted_ = false;
  uint64_t part_count_ = 0;
  std::optional<int64_t> tile_width_;
  std::optional<int64_t> tile_height_;
  std::optional<int64_t> strip_height_;
  // Whether a frame is not the size that the tags give its part.
  bool odd_frames_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_TIFF_LOSSES_H_
