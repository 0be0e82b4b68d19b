// Reads one picture of a JPEG file: JFIF, Exif, or a bare stream.
//
// The picture is itself the codec's stream, so every byte goes to the codec,
// which reports each marker segment back. ApplicationSegments reads the
// metadata among them, and completes the ImageInfo when the codec announces the
// frame. A wanted thumbnail is held, and decoded in place of the picture.

#ifndef DECODER_CONTAINER_JFIF_PICTURE_PARSER_H_
#define DECODER_CONTAINER_JFIF_PICTURE_PARSER_H_

#include <cstdint>

#include "decoder/base/push_parser.h"
#include "decoder/container/jfif/application_segments.h"
#include "decoder/container/jfif/main_picture_check.h"
#include "decoder/container/jfif/picture_stream.h"
#include "decoder/container/jfif/thumbnail_list.h"

namespace sluice::jfif {

class PictureParser : public PushParser, public PictureStream {
 public:
  PictureParser(Context& context, uint32_t page)
      : PictureStream(context),
        thumbnails_(context),
        segments_(context, thumbnails_),
        page_{.index = page, .compression = "JPEG"} {}

  Task<Status> Push(ByteReader input) override;
  void BufferCodedData(ByteReader& input) override {
    // The check must see every byte of a picture that it doubts.
    if (!main_picture_.in_doubt()) stream().BufferCodedData(input);
  }
  Task<Status> Finish(uint64_t end_offset) override;
  Task<Status> DrawPreview() override { return stream().DrawPreview(); }

  // Whether the sink has been told of the picture's end. For a picture that may
  // prove to be an embedded one, that waits for Finish.
  bool ended() const { return phase_ == Phase::kEnded; }

 protected:
  // Leaves out the trailer, since other pages may lie there.
  Status OnSegment(const Segment& segment) override;

  const PageInfo& page() const { return page_; }
  const ApplicationSegments& segments() const { return segments_; }

 private:
  enum class Phase : uint8_t { kUnstarted, kReading, kEnded };

  Status Describe(ImageInfo& info) override;
  Task<Status> DecodeHeldThumbnail();
  Status ReportEnd();

  ThumbnailList thumbnails_;
  ApplicationSegments segments_;
  MainPictureCheck main_picture_;
  PageInfo page_;
  Phase phase_ = Phase::kUnstarted;
};

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_PICTURE_PARSER_H_
