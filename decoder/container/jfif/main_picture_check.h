// Tells whether the frame that is decoded is the file's main picture.
//
// A wrong segment length can land the marker reader right on a thumbnail, or
// carry it over the main picture to a preview, with little or no junk to show
// for it. So this looks for SOI markers and frame headers in the bytes that the
// reader passes over, and pairs each header with an SOI before it. The main
// picture's header is the one left without a partner, because its SOI is the
// file's first. If that orphan is not the decoded frame, the wrong one was
// taken.
//
// Maker notes and trailers may hold previews that lack their SOI, so an orphan
// counts only in a file that shows signs of such damage.

#ifndef DECODER_CONTAINER_JFIF_MAIN_PICTURE_CHECK_H_
#define DECODER_CONTAINER_JFIF_MAIN_PICTURE_CHECK_H_

#include <cstdint>
#include <optional>

#include "decoder/base/byte_reader.h"
#include "decoder/base/result.h"
#include "sluice/events.h"
#include "sluice/image_info.h"

namespace sluice::jfif {

class MainPictureCheck {
 public:
  // Takes the segments up to the first scan header, and ignores later ones.
  void Read(const Segment& segment);
  // Call this at the first scan header.
  void BeginPicture(const ImageInfo& info);
  // Takes the file's bytes, and looks at those from the first scan on.
  void ReadRest(ByteReader input);

  // Whether later bytes could still make Verdict fail.
  bool in_doubt() const { return telling_pixels_.has_value(); }
  // Fails if the main picture has been found elsewhere so far.
  Status Verdict() const;

 private:
  // The marker, the length and the fixed fields of a frame header.
  static constexpr size_t kWindowSize = 10;

  void Search(Bytes bytes);
  void LookAtWindow();

  // The latest bytes searched, and how many have come since the last FF.
  // Numbers shift faster than an array.
  uint16_t window_front_ = 0;
  uint64_t window_back_ = 0;
  size_t bytes_since_ff_ = kWindowSize;

  // The SOI markers found that no frame header has claimed.
  uint64_t unpaired_sois_ = 0;
  // The pixels of the largest frame with no SOI of its own.
  std::optional<uint64_t> orphan_pixels_;

  uint64_t sois_read_ = 0;
  bool saw_junk_ = false;
  uint64_t frame_offset_ = 0;
  uint64_t scan_data_offset_ = 0;
  bool begun_ = false;
  // Set if the frame is in doubt: the least orphan that proves it embedded.
  std::optional<uint64_t> telling_pixels_;
};

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_MAIN_PICTURE_CHECK_H_
