// Sorts all but the picture and its thumbnails into what is kept and lost.

#ifndef REWRITE_CONVERT_CARRIED_METADATA_H_
#define REWRITE_CONVERT_CARRIED_METADATA_H_

#include <cstdint>
#include <optional>

#include "decoder/base/memory.h"
#include "rewrite/container/contents.h"
#include "rewrite/container/note_list.h"
#include "rewrite/convert/spiff_entries.h"
#include "rewrite/convert/text_list.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/io/spool.h"
#include "sluice/events.h"

namespace sluice::rewrite {

// Every segment, entry and tag is taken for lost unless it is known to be kept,
// so that a new kind cannot vanish in silence.
class CarriedMetadata {
 public:
  // `input` holds the file as far as it has been decoded.
  CarriedMetadata(Budget& budget, Container target, const Spool& input,
                  NoteList& notes);

  Status Read(const Segment& segment, Container source);
  Status Read(const Field& field);
  Status Read(const Metadata& metadata);
  void Read(const ThumbnailInfo& thumbnail);
  void Read(const Warning& warning);

  // Returns the reason, if something that gives the picture its meaning cannot
  // be kept.
  std::optional<Detail> BeginPicture(const ImageInfo& info, bool of_thumbnail);

  // Notes what was announced but never came, and lends out the rest.
  Contents Finish();

 private:
  Status ReadMarker(const Segment& segment, Container source);
  void ReadGap(const Segment& gap);
  void ReadOrientation(Orientation orientation);
  void CloseThumbnail();

  Budget* budget_;
  Container target_;
  const Spool* input_;
  NoteList* notes_;

  TextList texts_;
  SpiffEntries spiff_entries_;
  Buffer<uint8_t> profile_;
  MemoryWriter fax_segments_;

  // This is the first place that announces a profile.
  std::optional<uint64_t> profile_offset_;
  // This is the offset of the latest segment, if it announces a thumbnail that
  // is not listed yet.
  std::optional<uint64_t> awaited_thumbnail_;
  // This is the orientation that holds for the picture, once it is known.
  std::optional<Orientation> orientation_;
  bool picture_begun_ = false;
  bool has_jfif_ = false;
  bool has_fax_colors_ = false;
  bool color_fax_ = false;
  // A picture of one component is decoded as gray, whatever its header says.
  bool says_cielab_ = false;
  bool gray_is_lightness_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_CARRIED_METADATA_H_
