// The one interface between containers and codecs.
//
// A container finds the coded data, and a codec decodes it. For each stream (a
// picture, strip or tile) the two take turns:
//
//   1. The container calls Begin with what it knows, and pushes the bytes.
//   2. Once the codec knows the frame, it asks CodecClient::OnFrame for a plan.
//   3. The codec writes rows or coefficients to the plan's RasterSink. After
//      the last, it calls OnFrameEnd.
//
// Warnings go straight to the Context. A fault before the frame is an error.
// After it, the codec conceals what is lost and reports damage.

#ifndef DECODER_CODEC_CODEC_H_
#define DECODER_CODEC_CODEC_H_

#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"
#include "decoder/codec/frame_plan.h"
#include "sluice/events.h"
#include "sluice/image_info.h"

namespace sluice {

// What a container knows of a stream. A JPEG stream describes itself, and uses
// only `size`.
struct StreamSetup {
  uint64_t offset = 0;
  Size size = {};
  uint8_t components = 1;
  uint8_t precision = 1;
  // Where other data is known to start, or zero. A fax page that is complete by
  // then ends there, because that data could pass for EOLs.
  uint64_t other_data_offset = 0;
  // The deviation to raise if the bits that pad a row are not zero, if any.
  std::optional<Code> padding_fault = std::nullopt;
};

// What a stream has shown so far, of the things that containers have rules on.
struct StreamTraits {
  // It redefined a table of LoadTables.
  bool redefines_tables = false;
  // Its header cannot hold its size, so the size is StreamSetup's.
  bool oversized = false;
  // It is JBIG beyond the profile of T.85.
  bool beyond_t85 = false;
  // Once Push has ended a JPEG stream, these say how far it read to find that
  // end, and which marker it met last.
  uint64_t read_end = 0;
  uint8_t last_marker = 0;
};

// The container around a stream.
class CodecClient {
 public:
  virtual ~CodecClient() = default;

  // Every piece of the stream in order, before it is acted on: markers with
  // their payload (which starts kSegmentHeaderSize after `offset`), coded data,
  // gaps and the trailer. Restart markers lie inside the coded data.
  virtual Status OnSegment(const Segment& /*segment*/) { return Ok(); }

  // Comes once. `frame` holds what the codec knows: coding, size, precision,
  // components, has_coefficients and multi_scan. The codec can scale exactly
  // when `has_coefficients`.
  virtual Task<Result<FramePlan>> OnFrame(const ImageInfo& frame) = 0;

  virtual Status OnScanEnd(const ScanInfo& /*scan*/) { return Ok(); }
  // The restart marker at `offset` was accepted.
  virtual Status OnRestart(uint64_t /*offset*/) { return Ok(); }
  // The frame's last row has been written.
  virtual Task<Status> OnFrameEnd() { return Ok(); }
};

// The pieces pushed need not be neighbors in the file. Finish may be called
// after the stream has ended by itself.
class Codec : public PushParser {
 public:
  // Takes tables that the container stores apart, for every stream that
  // follows. For JPEG they are a tables-only stream (T.81 B.5).
  virtual Status LoadTables(ByteReader /*tables*/) { return Ok(); }

  // Starts a stream, and drops any earlier one.
  virtual Task<Status> Begin(const StreamSetup& setup) = 0;

  // Where the stream ended, once it has. Further bytes are ignored. It can take
  // a look at a few bytes past the end, or Finish, to tell.
  virtual std::optional<uint64_t> end_offset() const = 0;
  bool ended() const { return end_offset().has_value(); }

  virtual StreamTraits traits() const { return {}; }
};

enum class CodecId : uint8_t { kJpeg, kUncompressed, kMh, kMr, kMmr, kJbig };

struct CodecEntry {
  CodecId id;
  // The switch by which a host can refuse the codec, if it has one.
  std::optional<Feature> feature;
  Result<Owned<Codec>> (*make)(Context& context, CodecClient& client);
};

// The codecs that are linked in. decoder/formats.h says where it is defined.
extern const std::span<const CodecEntry> kLinkedCodecs;

// Refuses, at `offset`, a codec that is switched off or not linked in.
Result<Owned<Codec>> OpenCodec(Context& context, CodecId id,
                               CodecClient& client, uint64_t offset);

}  // namespace sluice

#endif  // DECODER_CODEC_CODEC_H_
