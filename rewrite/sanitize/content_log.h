// Notes what the input holds that its owner would ask about.

#ifndef REWRITE_SANITIZE_CONTENT_LOG_H_
#define REWRITE_SANITIZE_CONTENT_LOG_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/base/bytes.h"
#include "sluice/content.h"
#include "sluice/events.h"

namespace sluice::rewrite {

// It serves the report: no byte that is written depends on what it finds.
class ContentLog {
 public:
  void Read(const Field& field);
  void Read(const Metadata& metadata);
  void Read(const Segment& segment);
  // Takes all of the input, in order.
  void Scan(Bytes bytes);
  void Add(Content content) { found_.Add(content); }

  // Call this once the input has ended.
  void Finish();

  ContentSet found() const { return found_; }
  // Whether the segments so far say that a gain map may follow the picture.
  bool expects_gain_map() const { return expects_gain_map_; }

 private:
  // The size, the type and the brand of the box that an MP4 file starts with.
  static constexpr size_t kBoxHeadSize = 12;

  void ReadExif(Bytes exif);
  void ReadXmp(std::string_view packet);
  void FindVideo(std::string_view bytes, uint64_t offset);

  ContentSet found_;
  bool expects_gain_map_ = false;
  std::optional<uint64_t> trailer_offset_;
  std::optional<uint64_t> last_video_offset_;
  uint64_t scanned_ = 0;
  // The first half has the last bytes scanned, since a box may span two chunks.
  std::array<char, 2 * kBoxHeadSize> seam_ = {};
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_CONTENT_LOG_H_
