// A row is kept as its changing elements: the columns where the color changes.
// A one-dimensional row is coded as runs of white and black in turn. A
// two-dimensional row is coded against the reference row above it (T.4
// 4.2.1.3), with these names: a0 is the current position, a1 the next change,
// b1 the first change of the reference row that is right of a0 and to the other
// color, and b2 the change after b1.
//
// Vertical mode puts a1 within three columns of b1, pass mode moves a0 to b2,
// and horizontal mode gives two runs. A code word is taken only when all its
// bits have come, so a row can pause between any two.

#include "decoder/codec/fax/fax_row_decoder.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "decoder/codec/bilevel/packed_bits.h"
#include "decoder/codec/fax/fax_tables.h"

namespace sluice::bilevel {

// One call of Decode. It works on copies of the state, which stay in registers.
class FaxRowDecoder::Walk {
 public:
  Walk(FaxRowDecoder& row, const FaxBitReader& bits)
      : bits_(bits),
        at_(row.cursor_),
        current_(row.current_.span()),
        reference_(row.reference_.span()),
        width_(row.width_),
        two_dimensional_(row.two_dimensional_) {}

  const FaxBitReader& bits() const { return bits_; }
  const Cursor& cursor() const { return at_; }

  RowOutcome Run() {
    for (;;) {
      const Stop stop = at_.step == Step::kMode           ? ReadModes()
                        : at_.step == Step::kUncompressed ? ReadUncompressed()
                                                          : ReadRuns();
      if (stop) return *stop;
    }
  }

 private:
  // A Stop is empty when the row goes on with another kind of step.
  using Stop = std::optional<RowOutcome>;

  // T.4 4.2.1.3.2.
  Stop ReadModes() {
    while (at_.a0 < width_) {
      bits_.Refill();
      const ModeCode code = kModeTable[bits_.Peek(kModeIndexBits)];
      if (code.length > bits_.available()) return RowOutcome::kNeedInput;
      if (code.mode == Mode::kVertical) [[likely]] {
        bits_.Skip(code.length);
        if (!MoveVertically(code.shift)) return RowOutcome::kBadLength;
      } else if (code.mode == Mode::kPass) {
        bits_.Skip(code.length);
        at_.a0 = reference_[at_.b1 + 1];
        at_.b1 += 2;
      } else {
        return LeaveModes(code);
      }
    }
    return RowOutcome::kComplete;
  }

  // Follows every move of a0. It is not used at the start of a row, where a0
  // lies left of column 0 and b1 is the first change.
  void SeekB1() {
    while (reference_[at_.b1] <= at_.a0 && at_.a0 < width_) at_.b1 += 2;
  }

  bool MoveVertically(int shift) {
    const int64_t a1 = int64_t{reference_[at_.b1]} + shift;
    if (a1 < at_.a0 || a1 > width_) [[unlikely]]
      return false;
    at_.a0 = static_cast<uint32_t>(a1);
    ChangeColor();
    // The color is now the other one, so b1 moves to a neighbor: back by one if
    // that change is right of a0, and otherwise on by one.
    at_.b1 = at_.b1 + 1 - (reference_[at_.b1 - 1] > at_.a0 ? 2 : 0);
    SeekB1();
    return true;
  }

  Stop LeaveModes(ModeCode code) {
    constexpr uint32_t kEnterUncompressed = 0b0000001111;
    if (code.mode == Mode::kHorizontal) {
      at_.step = Step::kFirstRun;
    } else if (code.mode == Mode::kExtension &&
               bits_.Peek(code.length) == kEnterUncompressed) {
      at_.step = Step::kUncompressed;
    } else {
      return RowOutcome::kBadCode;
    }
    bits_.Skip(code.length);
    return std::nullopt;
  }

  // T.4 4.1.1.
  Stop ReadRuns() {
    for (;;) {
      bits_.Refill();
      const RunCode code = kRunTables[at_.end % 2][bits_.Peek(kRunIndexBits)];
      if (code.length > bits_.available()) return RowOutcome::kNeedInput;
      if (code.run >= RunCode::kUncompressed) [[unlikely]] {
        return LeaveRuns(code);
      }
      bits_.Skip(code.length);
      if (!Advance(code.run)) return RowOutcome::kBadLength;
      if (code.run >= kShortestMakeUpRun) continue;
      ChangeColor();
      if (at_.step == Step::kFirstRun) {
        at_.step = Step::kSecondRun;
      } else if (at_.step == Step::kSecondRun) {
        at_.step = Step::kMode;
        SeekB1();
        return std::nullopt;
      } else if (at_.a0 == width_) {
        return RowOutcome::kComplete;
      }
    }
  }

  Stop LeaveRuns(RunCode code) {
    if (code.run == RunCode::kInvalid || two_dimensional_) {
      return RowOutcome::kBadCode;
    }
    bits_.Skip(code.length);
    at_.step = Step::kUncompressed;
    return std::nullopt;
  }

  // T.4 Table 5. A word of up to four zeros and a one stands for itself, and
  // five zeros and a one for five white pixels. Six to ten zeros and a one are
  // up to four white pixels and the way out, followed by the next run's color.
  Stop ReadUncompressed() {
    constexpr uint32_t kAllWhite = 5;
    constexpr uint32_t kFirstExit = 6;
    constexpr uint32_t kLastExit = 10;
    for (;;) {
      bits_.Refill();
      const uint32_t zeros = bits_.LeadingZeros();
      if (zeros > kLastExit) return RowOutcome::kBadCode;
      const bool exit = zeros >= kFirstExit;
      const uint32_t length = zeros + (exit ? 2 : 1);
      if (length > bits_.available()) return RowOutcome::kNeedInput;
      const uint32_t last_bit = bits_.Peek(length) % 2;
      bits_.Skip(length);
      if (!AddPixels(0, exit ? zeros - kFirstExit : zeros) ||
          !AddPixels(1, zeros < kAllWhite ? 1 : 0)) {
        return RowOutcome::kBadLength;
      }
      if (exit) return LeaveUncompressed(last_bit);
    }
  }

  Stop LeaveUncompressed(uint32_t color) {
    SetColor(color);
    if (at_.a0 == width_) return RowOutcome::kComplete;
    if (at_.b1 % 2 != color) --at_.b1;
    SeekB1();
    at_.step = two_dimensional_ ? Step::kMode : Step::kRun;
    return std::nullopt;
  }

  bool AddPixels(uint32_t color, uint32_t count) {
    if (count != 0) SetColor(color);
    return Advance(count);
  }

  bool Advance(uint32_t run) {
    if (run > width_ - at_.a0) return false;
    at_.a0 += run;
    return true;
  }

  void SetColor(uint32_t color) {
    if (at_.end % 2 != color) ChangeColor();
  }

  // Two changes in one column cancel, which also bounds the list by the width.
  void ChangeColor() {
    if (current_[at_.end - 1] == at_.a0 && at_.end > kFirstChange)
        [[unlikely]] {
      --at_.end;
    } else {
      current_[at_.end++] = at_.a0;
    }
  }

  FaxBitReader bits_;
  Cursor at_;
  std::span<uint32_t> current_;
  std::span<const uint32_t> reference_;
  uint32_t width_;
  bool two_dimensional_;
};

Status FaxRowDecoder::Allocate(Budget& budget, uint32_t width) {
  width_ = width;
  // A change can lie in every column and just past the last.
  const CheckedSize size = CheckedSize(width) + 1 + kFirstChange + kEndMarks;
  SLUICE_RETURN_IF_ERROR(budget.AdmitMemory(size * 2 * sizeof(uint32_t)));
  for (Buffer<uint32_t>* list : {&current_, &reference_}) {
    SLUICE_RETURN_IF_ERROR(list->AllocateUninitialized(budget, size));
    std::ranges::fill(list->span().first(kFirstChange), 0);
  }
  Accept();
  return Ok();
}

void FaxRowDecoder::BeginRow(bool two_dimensional) {
  two_dimensional_ = two_dimensional;
  cursor_ = {.step = two_dimensional ? Step::kMode : Step::kRun};
}

[[gnu::flatten]] RowOutcome FaxRowDecoder::Decode(FaxBitReader& bits) {
  Walk walk(*this, bits);
  const RowOutcome outcome = walk.Run();
  bits = walk.bits();
  cursor_ = walk.cursor();
  return outcome;
}

void FaxRowDecoder::Accept() {
  std::ranges::fill(current_.span().subspan(cursor_.end, kEndMarks), width_);
  std::swap(current_, reference_);
  reference_end_ = cursor_.end;
}

// Each change inverts the rest of its word; a second pass carries the color
// from word to word. Neither has a branch that depends on the runs. With words
// of 8 bits, changes at 2, 5 and 6 give 00111111 ^ 00000111 ^ 00000011 =
// 00111011. That ends in black, so the next word is inverted.
void PaintRow(std::span<const uint32_t> changes, std::span<uint64_t> words) {
  std::ranges::fill(words, 0);
  for (const uint32_t column : changes) {
    words[column / 64] ^= ~uint64_t{0} >> (column % 64);
  }
  uint64_t color = 0;
  for (uint64_t& word : words) {
    const uint64_t pixels = word ^ color;
    color = (pixels % 2) * ~uint64_t{0};
    word = SwapToBigEndian(pixels);
  }
}

}  // namespace sluice::bilevel
