// Finds the pictures in a run of bytes, without decoding them.
//
// Inside a picture it follows the segments up to the first scan, so that a
// thumbnail is passed over, and then looks only for EOI. Between pictures, the
// bytes FF D8 FF are weak evidence: a video has them by chance, and a vendor's
// trailer holds whole previews. They start a picture only
//
//   - where a multi-picture index says so,
//   - after EOI and padding,
//   - after a line end, as of a multipart header,
//   - in a scan, where a frame was cut short, unless the file is a photo, or
//   - anywhere, once the file is known to be Motion JPEG.
//
// Once an MP4 or QuickTime video has begun, only the first of these holds.

#ifndef DECODER_CONTAINER_JFIF_PICTURE_FINDER_H_
#define DECODER_CONTAINER_JFIF_PICTURE_FINDER_H_

#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/byte_reader.h"
#include "sluice/request.h"

namespace sluice::jfif {

class PictureFinder {
 public:
  enum class Sighting : uint8_t {
    kNothing,
    kStart,        // See head().
    kMetadata,     // An APP1 or APP2 payload of payload_size() comes next.
    kFrameHeader,  // See frame_size().
    kEnd,
  };

  // What the file has shown itself to be.
  enum class FileKind : uint8_t { kUnknown, kPhoto, kMotionJpeg };

  // Takes bytes up to the next sighting, and never past the end of a payload
  // that it has announced.
  Sighting Advance(ByteReader& input);

  // Takes over from a decoder that has read a picture's scans up to `offset`,
  // and last the marker `marker`.
  void TakeOver(uint64_t offset, uint8_t marker);

  FileKind file_kind() const { return file_kind_; }
  void set_file_kind(FileKind kind) { file_kind_ = kind; }
  // `offsets` are sorted, and must outlive the finder's use.
  void set_listed_offsets(std::span<const uint64_t> offsets) {
    listed_offsets_ = offsets;
  }

  // The bytes of the latest picture that it took to see its start.
  ByteReader head() const {
    return {std::span(head_).first(head_size_), start_offset_};
  }
  uint64_t payload_size() const { return remaining_; }
  Size frame_size() const { return frame_size_; }
  // Where the last picture ended, unless another has started.
  std::optional<uint64_t> gap_offset() const {
    return state_ == State::kGap ? std::optional(gap_offset_) : std::nullopt;
  }

 private:
  enum class State : uint8_t {
    kGap,
    kMarker,
    kLength,
    kWatchedPayload,  // It can hold no picture, so an SOI in it shows a cut.
    kSkippedPayload,
    kScans,
  };
  // What has passed since the last EOI in a gap.
  enum class Gap : uint8_t { kPadding, kJunk, kVideo };

  void SkipDullBytes(ByteReader& input);
  // Each looks at the byte that has just entered the window.
  Sighting Look();
  Sighting LookInGap();
  Sighting LookForMarker();
  Sighting LookInSegment();
  Sighting LookInScans();

  Sighting BeginPayload(uint64_t length);
  void SkipPayload(uint64_t size, State next);
  Sighting Start(size_t head_size);
  Sighting End();

  // The `size` bytes that lie `back` bytes before the window's end.
  uint64_t Recent(size_t size, size_t back = 0) const {
    return (window_ >> (8 * back)) & ((uint64_t{1} << (8 * size)) - 1);
  }
  bool LineEndedBefore(size_t back) const;
  bool IsListed(uint64_t offset) const;

  FileKind file_kind_ = FileKind::kUnknown;
  std::span<const uint64_t> listed_offsets_;

  // The last eight bytes, the latest lowest, and the offset after them.
  uint64_t window_ = 0;
  uint64_t offset_ = 0;
  State state_ = State::kGap;

  Gap gap_ = Gap::kPadding;
  uint64_t gap_offset_ = 0;
  // Whether the latest SOI in a gap stands where a picture may start.
  bool soi_in_place_ = false;

  // These describe the latest picture.
  std::array<uint8_t, 5> head_ = {};
  size_t head_size_ = 0;
  uint64_t start_offset_ = 0;
  bool header_has_junk_ = false;
  bool has_frame_ = false;
  Size frame_size_;

  // These describe its latest segment.
  uint8_t marker_ = 0;
  uint64_t payload_offset_ = 0;
  uint64_t remaining_ = 0;
  State after_payload_ = State::kMarker;
};

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_PICTURE_FINDER_H_
