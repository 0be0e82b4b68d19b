// The data of the picture or of a thumbnail, in any compression.

#ifndef DECODER_CONTAINER_SPIFF_PAYLOAD_H_
#define DECODER_CONTAINER_SPIFF_PAYLOAD_H_

#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"
#include "decoder/container/spiff/image_header.h"

namespace sluice::spiff {

class Directory;

// Sends its pixels to the sink, and ignores the bytes after its end.
class Payload : public PushParser {
 public:
  // Known after Finish at the latest.
  virtual std::optional<uint64_t> end_offset() const = 0;

  virtual bool reports_restarts() const { return false; }
};

struct PayloadPlan {
  ImageHeader picture;
  uint64_t offset = 0;
  // Null for a thumbnail, whose structure is not reported.
  Directory* directory = nullptr;
  // Whether a broken directory led here, so that this may be a thumbnail's
  // data.
  bool guessed = false;
};

Result<Owned<Payload>> OpenPayload(Context& context, const PayloadPlan& plan);

// Each serves the compressions it names. Only JPEG data has a size of its own.
Result<Owned<Payload>> OpenRawPayload(Context& context,
                                      const PayloadPlan& plan);
Result<Owned<Payload>> OpenBilevelPayload(Context& context,
                                          const PayloadPlan& plan);
Result<Owned<Payload>> OpenJpegPayload(Context& context,
                                       const PayloadPlan& plan);

// Refuses a size or depth that no picture can have.
Result<ImageInfo> DescribeAsDeclared(const ImageHeader& picture, Coding coding);

// The bytes of one uncompressed row.
uint64_t RawRowSize(const ImageHeader& picture);

// Reports data that has no structure of its own as one segment.
Status ReportImageData(Context& context, const PayloadPlan& plan,
                       uint64_t end_offset);

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_PAYLOAD_H_
