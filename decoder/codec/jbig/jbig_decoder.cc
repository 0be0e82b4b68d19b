// A JBIG stream is a header, perhaps a prediction table, and then stripes:
// groups of rows of one resolution layer, each arithmetically coded and ended
// by a marker. FF is the escape byte, and FF 00 stands for FF itself. Floating
// marker segments (ATMOVE, NEWLEN and COMMENT) lie between stripes.
//
// This file finds those parts in the bytes. JbigEntity checks them against the
// rules, JbigPicture queues stripes until they can be decoded, JbigLayer keeps
// one layer's rows and statistics, and jbig_row_decoder.cc decodes the pixels.
// Rows of the top layer go to the RowWriter.

#include "decoder/codec/jbig/jbig_decoder.h"

#include <array>
#include <cstdint>
#include <utility>

#include "decoder/base/gatherer.h"
#include "decoder/codec/jbig/jbig_entity.h"

namespace sluice::bilevel {
namespace {

constexpr uint8_t kEscape = 0xFF;

// What follows an escape byte (T.82 6.2).
enum class JbigMarker : uint8_t {
  kStuff = 0x00,
  kStripeNormal = 0x02,
  kStripeReset = 0x03,
  kAbort = 0x04,
  kNewLength = 0x05,
  kTemplateMove = 0x06,
  kComment = 0x07,
};

// Splits the data into header, stripes and floating marker segments.
class JbigDecoder {
 public:
  JbigDecoder(Context& context, const StreamJob& job)
      : context_(context), entity_(context, Page(job)) {}

  // Memory waits for the header, which says how many layers there are.
  static Status Init() { return Ok(); }

  Pacer& pacer() { return context_.pacer(); }

  Task<Status> Push(ByteReader input) {
    while (!input.empty() && !stopped()) {
      const bool had_header = has_header();
      const Status status = co_await Step(input);
      if (status.ok()) continue;
      if (!had_header || status.kind() != StatusKind::kInvalid ||
          !context_.CanRecoverFrom(status)) {
        co_return status;
      }
      state_ = status.code() == Code::kJbigAborted ? State::kEnded
                                                   : State::kAbandoned;
      end_offset_ = input.offset();
      SLUICE_CO_RETURN_IF_ERROR(co_await entity_.Abandon(status));
    }
    co_return Ok();
  }

  Task<Status> Finish(uint64_t end_offset) {
    const Status truncated = Invalid(Code::kTruncated, end_offset);
    if (!has_header()) return truncated;
    const State last = std::exchange(state_, State::kEnded);
    if (entity_.has_all_stripes() &&
        (last == State::kData || last == State::kMarker)) {
      return entity_.End();
    }
    end_offset_ = end_offset;
    if (last == State::kAbandoned) return Ok();
    return entity_.Abandon(truncated);
  }

  std::optional<uint64_t> end_offset() const {
    return state_ == State::kEnded ? std::optional(end_offset_) : std::nullopt;
  }

  StreamTraits traits() const {
    return {.beyond_t85 = !entity_.header().follows_t85};
  }

 private:
  enum class State : uint8_t {
    kStart,
    kHeader,
    kTable,
    kData,    // The next byte is in a stripe, or before one.
    kMarker,  // An escape byte has been taken.
    kFields,  // A floating marker segment is being gathered.
    kCommentText,
    kAbandoned,  // The page is complete, and the end of its data unknown.
    kEnded,
  };

  bool has_header() const { return state_ > State::kTable; }
  bool stopped() const { return state_ >= State::kAbandoned; }

  Task<Status> Step(ByteReader& input) {
    switch (state_) {
      case State::kStart:
        context_.budget().MarkPosition(input.offset());
        return Gather(State::kHeader, JbigHeader::kSize, input);
      case State::kHeader:
        return fields_.Fill(input) == Progress::kDone ? ReadHeader(input)
                                                      : Ok();
      case State::kTable:
        if (fields_.Fill(input) == Progress::kNeedInput) return Ok();
        EndPart(input);
        return entity_.ReadTable(fields_.reader());
      case State::kData:
        return ReadData(input);
      case State::kMarker:
        return ReadMarker(input);
      case State::kFields:
        return fields_.Fill(input) == Progress::kDone ? ReadSegment(input)
                                                      : Ok();
      case State::kCommentText:
        SkipComment(input);
        break;
      case State::kAbandoned:
      case State::kEnded:
        break;
    }
    return Ok();
  }

  Status Gather(State state, size_t size, const ByteReader& input) {
    state_ = state;
    return fields_.Expect(context_.budget(), size, input.offset());
  }

  void EndPart(const ByteReader& input) {
    state_ = State::kData;
    in_stripe_ = false;
    end_offset_ = input.offset();
    context_.budget().MarkPosition(end_offset_);
  }

  // The next bytes are not JBIG's.
  Task<Status> End() {
    state_ = State::kEnded;
    return entity_.End();
  }

  Status ReadHeader(const ByteReader& input) {
    SLUICE_RETURN_IF_ERROR(entity_.ReadHeader(fields_.reader()));
    if (entity_.header().table_follows) {
      return Gather(State::kTable, PredictionTable::kPackedSize, input);
    }
    EndPart(input);
    return Ok();
  }

  Task<Status> ReadData(ByteReader& input) {
    const Bytes data =
        input.TakeUpTo(AsText(input.rest()).find(static_cast<char>(kEscape)));
    if (data.empty()) {
      input.Skip(1);
      state_ = State::kMarker;
      return Ok();
    }
    if (entity_.has_all_stripes()) return End();
    return AddData(data);
  }

  Status AddData(Bytes data) {
    state_ = State::kData;
    in_stripe_ = true;
    return entity_.AddData(data);
  }

  Task<Status> ReadMarker(ByteReader& input) {
    marker_offset_ = input.offset() - 1;
    const bool after_new_length = marker_ == JbigMarker::kNewLength;
    marker_ = static_cast<JbigMarker>(input.U8());
    if (!in_stripe_) {
      if (marker_ == JbigMarker::kTemplateMove) {
        return Gather(State::kFields, 6, input);
      }
      if (marker_ == JbigMarker::kNewLength ||
          marker_ == JbigMarker::kComment) {
        return Gather(State::kFields, 4, input);
      }
    }
    const bool ends_stripe = marker_ == JbigMarker::kStripeNormal ||
                             marker_ == JbigMarker::kStripeReset;
    // 6.2.6.2: a NEWLEN that comes after the bottom stripe is followed by an
    // empty one, which belongs to no layer.
    const bool filler = ends_stripe && after_new_length && !in_stripe_ &&
                        (entity_.at_bottom() || entity_.has_all_stripes());
    if (filler) EndPart(input);
    if (entity_.has_all_stripes()) return End();
    if (filler) return Ok();
    if (ends_stripe) return EndStripe(input);
    return ReadOtherMarker();
  }

  Task<Status> EndStripe(const ByteReader& input) {
    SLUICE_CO_RETURN_IF_ERROR(co_await entity_.EndStripe(
        marker_ == JbigMarker::kStripeReset ? StripeEnd::kReset
                                            : StripeEnd::kNormal));
    EndPart(input);
    co_return Ok();
  }

  Status ReadOtherMarker() {
    static constexpr std::array<uint8_t, 1> kStuffedByte = {kEscape};
    if (marker_ == JbigMarker::kStuff) return AddData(kStuffedByte);
    if (marker_ == JbigMarker::kAbort) {
      return Invalid(Code::kJbigAborted, marker_offset_);
    }
    return Invalid(Code::kJbigBadMarker, marker_offset_,
                   {"the JBIG marker {x} is unknown or out of place",
                    0xFF00U | static_cast<uint8_t>(marker_)});
  }

  Status ReadSegment(ByteReader& input) {
    ByteReader fields = fields_.reader();
    if (marker_ == JbigMarker::kComment) {
      comment_left_ = fields.U32();
      state_ = State::kCommentText;
      SkipComment(input);
      return Ok();
    }
    EndPart(input);
    return marker_ == JbigMarker::kNewLength
               ? entity_.ReadNewLength(fields, marker_offset_)
               : entity_.ReadTemplateMove(fields, marker_offset_);
  }

  void SkipComment(ByteReader& input) {
    comment_left_ -= input.TakeUpTo(comment_left_).size();
    if (comment_left_ == 0) EndPart(input);
  }

  Context& context_;
  JbigEntity entity_;
  Gatherer fields_;
  State state_ = State::kStart;
  bool in_stripe_ = false;
  JbigMarker marker_ = JbigMarker::kStuff;  // The latest marker is kept.
  uint64_t marker_offset_ = 0;
  uint64_t comment_left_ = 0;
  uint64_t end_offset_ = 0;
};

}  // namespace

Result<Owned<Codec>> MakeJbigCodec(Context& context, CodecClient& client) {
  return HeaderlessCodec<JbigDecoder>::Make(context, client, Coding::kJbig);
}

}  // namespace sluice::bilevel
