// One T.81 stream, from SOI to EOI, with no knowledge of what wraps it.

#ifndef DECODER_CODEC_JPEG_STREAM_DECODER_H_
#define DECODER_CODEC_JPEG_STREAM_DECODER_H_

#include <cstdint>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"
#include "decoder/codec/jpeg/frame_plan.h"
#include "sluice/events.h"
#include "sluice/image_info.h"

namespace sluice::jpeg {

// The container around a stream.
class StreamClient {
 public:
  virtual ~StreamClient() = default;

  // Every piece of the stream in order, before it is acted on: markers with
  // their payload (which starts kSegmentHeaderSize after `offset`), coded data,
  // gaps and the trailer. Restart markers lie inside the coded data.
  virtual Status OnSegment(const Segment& segment) = 0;

  // Once, at the first scan header. `info` holds what the stream knows: coding,
  // size, precision, components, has_coefficients and multi_scan. The codec can
  // scale exactly when `has_coefficients`.
  virtual Result<FramePlan> OnFrame(const ImageInfo& info) = 0;

  virtual Status OnScanEnd(const ScanInfo& /*scan*/) { return Ok(); }

  // The restart marker at `offset` was accepted.
  virtual Status OnRestart(uint64_t /*offset*/) { return Ok(); }

  // The frame's last row has been written.
  virtual Status OnFrameEnd() { return Ok(); }
};

// Warnings go straight to the Context. A fault before the first scan is an
// error; after it, the rest of the picture is made up and reported as damage.
// The pieces pushed need not be neighbours in the file.
class StreamDecoder : public PushParser {
 public:
  static Result<Owned<StreamDecoder>> Make(Context& context,
                                           StreamClient& client);

  // Keeps the DQT and DHT segments of a tables-only stream (T.81 B.5) for every
  // stream that follows. Call it before the first Push.
  virtual Status LoadTables(ByteReader stream) = 0;

  // Readies the decoder for another stream. Only the tables of LoadTables carry
  // over; a look-up table is built again only if its definition differs.
  virtual void Restart() = 0;

  // Whether a stream since the last Restart redefined a table of LoadTables.
  virtual bool redefined_loaded_table() const = 0;

  // Whether the stream is over, so that further bytes count as its trailer.
  virtual bool ended() const = 0;

  // Where it ended, once it has.
  virtual uint64_t end_offset() const = 0;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_STREAM_DECODER_H_
