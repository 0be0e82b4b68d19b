// The steps that are the same for every codec whose frame the container
// declares.

#ifndef DECODER_CODEC_HEADERLESS_CODEC_H_
#define DECODER_CODEC_HEADERLESS_CODEC_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "decoder/codec/codec.h"

namespace sluice {

// All that there is to know of one stream.
struct StreamJob {
  Coding coding;
  StreamSetup setup;
  FramePlan plan;
};

// Makes a Codec of a class that decodes a single stream:
//
//   Stream(Context& context, const StreamJob& job);
//   Pacer& pacer();  // If its methods are coroutines.
//   Status Init();
//   Task<Status> Push(ByteReader input);
//   Task<Status> Finish(uint64_t end_offset);
//   std::optional<uint64_t> end_offset() const;
//   StreamTraits traits() const;  // It may be left out.
//
// Finish conceals any missing rows, and ends the stream. Neither it nor Push is
// called after the end.
template <typename Stream>
class HeaderlessCodec final : public Codec {
 public:
  static Result<Owned<Codec>> Make(Context& context, CodecClient& client,
                                   Coding coding) {
    return MakeOwned<HeaderlessCodec, Codec>(context.budget(), context, client,
                                             coding);
  }

  HeaderlessCodec(Context& context, CodecClient& client, Coding coding)
      : context_(context), client_(client), coding_(coding) {}

  Pacer& pacer() { return context_.pacer(); }

  Task<Status> Begin(const StreamSetup& setup) override {
    ImageInfo frame = {.coding = coding_,
                       .width = setup.size.width,
                       .height = setup.size.height,
                       .precision = setup.precision,
                       .component_count = setup.components};
    for (size_t c = 0; c < setup.components; ++c) {
      frame.components[c].id = static_cast<uint8_t>(c + 1);
    }
    offset_ = setup.offset;
    SLUICE_CO_ASSIGN_OR_RETURN(const FramePlan plan,
                               co_await client_.OnFrame(frame));
    co_return stream_.emplace(context_, StreamJob{coding_, setup, plan}).Init();
  }

  Task<Status> Push(ByteReader input) override {
    if (!stream_ || ended()) co_return Ok();
    SLUICE_CO_RETURN_IF_ERROR(co_await stream_->Push(input));
    co_return co_await ReportIfEnded();
  }

  Task<Status> Finish(uint64_t end_offset) override {
    if (!stream_ || ended()) co_return Ok();
    SLUICE_CO_RETURN_IF_ERROR(co_await stream_->Finish(end_offset));
    co_return co_await ReportIfEnded();
  }

  std::optional<uint64_t> end_offset() const override {
    return stream_ ? stream_->end_offset() : std::nullopt;
  }

  StreamTraits traits() const override {
    if constexpr (requires { stream_->traits(); }) {
      if (stream_) return stream_->traits();
    }
    return {};
  }

 private:
  // Such data has no structure of its own, so it is one segment.
  Task<Status> ReportIfEnded() {
    const std::optional<uint64_t> end = end_offset();
    if (!end) co_return Ok();
    SLUICE_CO_RETURN_IF_ERROR(co_await client_.OnFrameEnd());
    co_return client_.OnSegment({.kind = SegmentKind::kCodedData,
                                 .name = "image data",
                                 .offset = offset_,
                                 .size = *end - offset_});
  }

  Context& context_;
  CodecClient& client_;
  Coding coding_;
  uint64_t offset_ = 0;
  std::optional<Stream> stream_;
};

}  // namespace sluice

#endif  // DECODER_CODEC_HEADERLESS_CODEC_H_
