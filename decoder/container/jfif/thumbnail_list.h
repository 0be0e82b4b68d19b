// Numbers a file's thumbnails, and holds the one the caller asked for.

#ifndef DECODER_CONTAINER_JFIF_THUMBNAIL_LIST_H_
#define DECODER_CONTAINER_JFIF_THUMBNAIL_LIST_H_

#include <cstdint>
#include <optional>
#include <string_view>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/metadata/thumbnail.h"

namespace sluice::jfif {

class ThumbnailList {
 public:
  explicit ThumbnailList(Context& context) : context_(context) {}

  Pacer& pacer() { return context_.pacer(); }

  // Tells the sink of the thumbnail, whose segment has been charged as
  // metadata.
  Status Add(std::string_view source, const Thumbnail& thumbnail);

  bool holds_wanted() const { return held_.has_value(); }
  // Does nothing until the wanted thumbnail has been added. Then it decodes it,
  // and returns Stopped() or an error.
  Task<Status> DecodeHeld(Orientation orientation);

  // Fails if a thumbnail is wanted. Call this when no more can come.
  Status RefuseIfWanted() const;

 private:
  Context& context_;
  uint32_t count_ = 0;
  std::optional<Thumbnail> held_;
  Buffer<uint8_t> held_bytes_;
};

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_THUMBNAIL_LIST_H_
