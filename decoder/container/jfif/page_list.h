// Numbers the pictures of a JPEG file as pages, and tells the sink of them.
//
// Every picture is a page, but not every page is a loss if it is left out. A
// phone appends previews, gain maps and depth maps, which only accompany the
// first picture. The segments of both pictures tell which kind a page is.

#ifndef DECODER_CONTAINER_JFIF_PAGE_LIST_H_
#define DECODER_CONTAINER_JFIF_PAGE_LIST_H_

#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/base/gatherer.h"
#include "decoder/container/jfif/picture_finder.h"
#include "decoder/metadata/gain_map.h"

namespace sluice::jfif {

class PageList {
 public:
  // Some bytes, and what the last of them revealed.
  struct Piece {
    ByteReader bytes;
    PictureFinder::Sighting sighting;
  };

  explicit PageList(Context& context) : context_(context) {}

  // A decoder of the first picture can spare the list a reading of its own. It
  // gives the payloads of APP1 and APP2 segments, and then where it stopped.
  Status ReadFirstSegment(ByteReader payload);
  void TakeOver(const PageInfo& first, uint64_t offset, uint8_t last_marker);

  // Take has no effect that the host could see, and Read must follow it. In
  // between, the bytes can go to a decoder, whose events then keep their place
  // among the list's however the input is split.
  Piece Take(ByteReader& input);
  Status Read(Piece piece);
  // Lists a last page that has no frame header.
  Status Finish() { return ListPage({}); }

  // These tell of what follows page 0, once the input has ended.
  Status ReportGainMap() const { return gain_map_.Report(context_); }
  Status NoteOtherPictures() const;

  uint64_t count() const { return count_; }
  const PictureFinder& finder() const { return finder_; }

 private:
  Status ReadIndex(ByteReader data);
  Status ReadSegment(ByteReader payload);
  // Does nothing unless the latest page has yet to be listed.
  Status ListPage(Size size);
  bool AccompaniesFirst(const PageInfo& page) const;

  Context& context_;
  PictureFinder finder_;
  Gatherer segment_;
  bool gathering_ = false;
  GainMapFinder gain_map_;

  uint64_t count_ = 0;
  std::optional<uint64_t> unlisted_offset_;
  bool latest_has_exif_ = false;
  // The first further page that is a picture in its own right.
  std::optional<uint64_t> other_picture_offset_;

  // These describe page 0.
  PageInfo first_;
  Vector<uint64_t> indexed_offsets_;
  bool indexes_pictures_ = false;
  bool has_container_directory_ = false;
};

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_PAGE_LIST_H_
