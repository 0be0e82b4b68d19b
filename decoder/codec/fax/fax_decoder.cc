// A fax page is a sequence of coded rows, which FaxRowDecoder reads. This file
// handles what lies between them. In MH and MR an EOL code comes before each
// row, and six in a row (RTC) end the page; in MR a tag bit after the EOL says
// whether the row is coded against the one above. MMR has no EOLs, codes every
// row against the one above, and ends with EOFB.
//
// Damage often decodes as a plausible row, so an MH or MR row is held until an
// EOL confirms its length. A bad row is concealed with the one above, and
// decoding goes on at the next EOL. In MMR, the rest of the page is lost.

#include "decoder/codec/fax/fax_decoder.h"

#include <cstdint>
#include <utility>

#include "decoder/codec/bilevel/row_writer.h"
#include "decoder/codec/fax/fax_bit_reader.h"
#include "decoder/codec/fax/fax_row_decoder.h"

namespace sluice::bilevel {
namespace {

// An EOL is eleven zeros, or more with fill, and a one (T.4 4.1.2, 4.1.3).
constexpr uint32_t kEolZeros = 11;
constexpr uint32_t kEolsInRtc = 6;
// EOFB is two EOLs with no fill (T.6 2.4.1).
constexpr uint32_t kEofbCode = 0x001001;
constexpr uint32_t kEofbBits = 24;

// What lies between rows: EOLs, tag bits, the end of the page, and damage.
class FaxDecoder {
 public:
  FaxDecoder(Context& context, const StreamJob& job)
      : context_(context),
        coding_(job.coding),
        page_(job),
        other_data_offset_(job.setup.other_data_offset),
        writer_(context, page_),
        two_dimensional_(job.coding == Coding::kMmr) {}

  Status Init() {
    SLUICE_RETURN_IF_ERROR(rows_.Allocate(context_.budget(), page_.width));
    if (!writer_.wants_pixels()) return Ok();
    return reference_pixels_.Allocate(context_.budget(), page_.width / 64 + 1);
  }

  Pacer& pacer() { return context_.pacer(); }

  Task<Status> Push(ByteReader input) {
    const uint64_t boundary = other_data_offset_;
    if (boundary > input.offset() &&
        boundary - input.offset() <= input.size()) {
      SLUICE_CO_RETURN_IF_ERROR(
          co_await Take(input.Split(boundary - input.offset())));
      if (writer_.page_complete()) co_return co_await Finish(boundary);
    }
    co_return co_await Take(input);
  }

  Task<Status> Finish(uint64_t end_offset) {
    const State last = std::exchange(state_, State::kEnded);
    if (last == State::kEnded) co_return Ok();
    // Half a row after the page is none of its data.
    if (last == State::kRow && writer_.page_complete()) co_return Ok();
    end_offset_ = end_offset;
    if (last == State::kRowHeld) SLUICE_CO_RETURN_IF_ERROR(WriteDecodedRow());
    if (!writer_.page_complete()) {
      SLUICE_CO_RETURN_IF_ERROR(context_.Damage(Code::kTruncated, end_offset));
      co_return co_await writer_.WriteLostRows();
    }
    if (last != State::kEofb) co_return Ok();
    co_return context_.Deviation(Code::kFaxMissingEofb, bits_.offset());
  }

  std::optional<uint64_t> end_offset() const {
    return state_ == State::kEnded ? std::optional(end_offset_) : std::nullopt;
  }

 private:
  enum class State : uint8_t {
    kRowOrEol,
    kRow,
    // A decoded row waits for the EOL that shows it to be of the right length.
    kRowHeld,
    kEol,  // The next bit is in an EOL, or in damaged data before one.
    kTag,
    kEofb,
    kAbandoned,  // The page is complete, and the end of its data unknown.
    kEnded,
  };

  Task<Status> Take(ByteReader input) {
    if (state_ == State::kEnded) co_return Ok();
    bits_.Feed(input);
    for (bits_.Refill(); CanStep(); bits_.Refill()) {
      if (state_ == State::kRow) {
        const RowOutcome outcome = rows_.Decode(bits_);
        if (outcome == RowOutcome::kNeedInput) break;
        SLUICE_CO_RETURN_IF_ERROR(EndRow(outcome));
      } else {
        SLUICE_CO_RETURN_IF_ERROR(StepBetweenRows());
      }
      if (std::exchange(rest_lost_, false))
        SLUICE_CO_RETURN_IF_ERROR(co_await writer_.WriteLostRows());
      co_await pacer().Checkpoint();
    }
    co_return Ok();
  }

  // Whether the bits at hand decide the next step. A row finds out for itself.
  bool CanStep() const {
    switch (state_) {
      case State::kRowOrEol:
      case State::kRowHeld:
        return bits_.LeadingZeros() < bits_.available() ||
               bits_.available() >= kEolZeros;
      case State::kEol:
      case State::kTag:
        return bits_.available() > 0;
      case State::kEofb:
        return bits_.available() >= kEofbBits;
      default:
        return state_ == State::kRow;
    }
  }

  Status StepBetweenRows() {
    if (state_ == State::kEol) return ReadEol();
    if (state_ == State::kTag) return ReadTag();
    return state_ == State::kEofb ? ReadEofb() : ChooseRowOrEol();
  }

  Status ChooseRowOrEol() {
    if (bits_.LeadingZeros() >= kEolZeros) return BeginEol();
    if (state_ == State::kRowHeld) return LoseRow(Code::kFaxRowLength);
    // After the last row, only a single EOL can lead to a further one.
    if (writer_.page_complete() && eols_since_row_ != 1) {
      state_ = State::kEnded;
      return Ok();
    }
    return BeginRow();
  }

  Status BeginRow() {
    context_.budget().MarkPosition(bits_.offset());
    rows_.BeginRow(two_dimensional_);
    state_ = State::kRow;
    if (coding_ == Coding::kMmr) return Ok();
    if (const uint32_t eols = std::exchange(eols_since_row_, 0); eols != 1) {
      SLUICE_RETURN_IF_ERROR(context_.Deviation(
          eols == 0 ? Code::kFaxMissingEol : Code::kFaxRepeatedEol,
          bits_.offset()));
    }
    if (!two_dimensional_ || writer_.rows_written() != 0) return Ok();
    return context_.Deviation(Code::kFaxNoReferenceRow, bits_.offset());
  }

  Status EndRow(RowOutcome outcome) {
    if (writer_.page_complete()) return JudgeExtraRow(outcome);
    if (outcome == RowOutcome::kBadLength) return LoseRow(Code::kFaxRowLength);
    if (outcome == RowOutcome::kBadCode) {
      const bool eol = bits_.ZerosBehind() + bits_.LeadingZeros() >= kEolZeros;
      return LoseRow(eol ? Code::kFaxRowLength : Code::kFaxBadCode);
    }
    end_offset_ = bits_.next_whole_byte();
    const bool last = writer_.rows_written() + 1 == page_.height;
    const bool mmr = coding_ == Coding::kMmr;
    if (!mmr && !last) {
      state_ = State::kRowHeld;
      return Ok();
    }
    state_ = mmr && last ? State::kEofb : State::kRowOrEol;
    return WriteDecodedRow();
  }

  // What follows the page and is no row belongs to the container.
  Status JudgeExtraRow(RowOutcome outcome) {
    if (outcome != RowOutcome::kComplete) {
      state_ = State::kEnded;
      return Ok();
    }
    state_ = State::kAbandoned;
    return context_.Deviation(Code::kFaxExtraRows, end_offset_);
  }

  Status WriteDecodedRow() {
    rows_.Accept();
    reference_damaged_ = reference_damaged_ && two_dimensional_;
    if (writer_.wants_pixels())
      PaintRow(rows_.changes(), reference_pixels_.span());
    return WriteReferenceRow();
  }

  Status WriteReferenceRow() {
    if (reference_damaged_) {
      SLUICE_RETURN_IF_ERROR(writer_.MarkDamaged(writer_.rows_written(), 1));
    }
    return writer_.Write(AsBytes(reference_pixels_.span()));
  }

  // Repeats the row above, as fax machines do, and looks for the next EOL.
  Status LoseRow(Code code) {
    if (coding_ == Coding::kMmr) {
      state_ = State::kAbandoned;
      return LoseRest(code, bits_.offset());
    }
    // A row that builds on a lost one is no new fault.
    if (!reference_damaged_ || !two_dimensional_) {
      SLUICE_RETURN_IF_ERROR(context_.Damage(code, bits_.offset()));
    }
    reference_damaged_ = true;
    zeros_ = bits_.ZerosBehind();
    state_ = State::kEol;
    return WriteReferenceRow();
  }

  Status LoseRest(Code code, uint64_t offset) {
    rest_lost_ = true;
    return context_.Damage(code, offset);
  }

  Status BeginEol() {
    if (coding_ == Coding::kMmr) {
      state_ = State::kEofb;
      end_offset_ = bits_.next_whole_byte();
      return LoseRest(Code::kFaxMissingRows, bits_.offset());
    }
    zeros_ = 0;
    const State before = std::exchange(state_, State::kEol);
    return before == State::kRowHeld ? WriteDecodedRow() : Ok();
  }

  Status ReadEol() {
    if (const uint32_t zeros = bits_.LeadingZeros(); zeros != 0) {
      bits_.Skip(zeros);
      zeros_ += zeros;
      return Ok();
    }
    bits_.Skip(1);
    if (std::exchange(zeros_, 0) < kEolZeros) return Ok();
    if (coding_ != Coding::kMr) return EndEol();
    state_ = State::kTag;
    return Ok();
  }

  Status ReadTag() {
    two_dimensional_ = bits_.Peek(1) == 0;
    bits_.Skip(1);
    return EndEol();
  }

  Status EndEol() {
    state_ = State::kRowOrEol;
    end_offset_ = bits_.next_whole_byte();
    if (eols_since_row_ < kEolsInRtc) ++eols_since_row_;
    if (eols_since_row_ < kEolsInRtc || writer_.page_complete()) return Ok();
    return LoseRest(Code::kFaxMissingRows, bits_.offset());
  }

  Status ReadEofb() {
    state_ = State::kEnded;
    if (bits_.Peek(kEofbBits) != kEofbCode) {
      return context_.Deviation(Code::kFaxMissingEofb, bits_.offset());
    }
    bits_.Skip(kEofbBits);
    end_offset_ = bits_.next_whole_byte();
    return Ok();
  }

  Context& context_;
  Coding coding_;
  Page page_;
  uint64_t other_data_offset_;
  RowWriter writer_;
  FaxBitReader bits_;
  FaxRowDecoder rows_;
  Buffer<uint64_t> reference_pixels_;

  State state_ = State::kRowOrEol;
  bool two_dimensional_;
  // The reference row is concealed, or was coded against one that is.
  bool reference_damaged_ = false;
  // The latest step has given up on the page, whose other rows are yet to be
  // written.
  bool rest_lost_ = false;
  uint64_t zeros_ = 0;
  uint32_t eols_since_row_ = 0;
  uint64_t end_offset_ = 0;
};

}  // namespace

Result<Owned<Codec>> MakeMhCodec(Context& context, CodecClient& client) {
  return HeaderlessCodec<FaxDecoder>::Make(context, client, Coding::kMh);
}

Result<Owned<Codec>> MakeMrCodec(Context& context, CodecClient& client) {
  return HeaderlessCodec<FaxDecoder>::Make(context, client, Coding::kMr);
}

Result<Owned<Codec>> MakeMmrCodec(Context& context, CodecClient& client) {
  return HeaderlessCodec<FaxDecoder>::Make(context, client, Coding::kMmr);
}

}  // namespace sluice::bilevel
