// Decodes the code words of one fax row into its changing elements.

#ifndef DECODER_CODEC_FAX_FAX_ROW_DECODER_H_
#define DECODER_CODEC_FAX_FAX_ROW_DECODER_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/codec/fax/fax_bit_reader.h"

namespace sluice::bilevel {

enum class RowOutcome : uint8_t {
  kNeedInput,
  kComplete,
  kBadCode,
  kBadLength,
};

// A row is the strictly ascending list of the columns where the color changes,
// starting from white. The first reference row is white.
class FaxRowDecoder {
 public:
  Status Allocate(Budget& budget, uint32_t width);

  void BeginRow(bool two_dimensional);

  // Goes on with the row as far as the bits allow.
  RowOutcome Decode(FaxBitReader& bits);

  // Makes the completed row the reference row.
  void Accept();

  // The reference row.
  std::span<const uint32_t> changes() const {
    return reference_.span().first(reference_end_).subspan(kFirstChange);
  }

 private:
  class Walk;

  // What the next code word is.
  enum class Step : uint8_t {
    kMode,
    kFirstRun,  // Horizontal mode has two runs.
    kSecondRun,
    kRun,  // A one-dimensional row has only these.
    kUncompressed,
  };

  // Names follow T.4 4.2.1.3.1.
  struct Cursor {
    Step step = Step::kRun;
    uint32_t a0 = 0;
    // The index of b1 in the reference row.
    size_t b1 = kFirstChange;
    // The index for the next change. It is odd while a0 is black.
    size_t end = kFirstChange;
  };

  // A list has two zeros before it and three copies of the width after it, so
  // that the search for b1 and b2 needs no other bounds.
  static constexpr size_t kFirstChange = 2;
  static constexpr size_t kEndMarks = 3;

  uint32_t width_ = 0;
  bool two_dimensional_ = false;
  Cursor cursor_;
  Buffer<uint32_t> current_;
  Buffer<uint32_t> reference_;
  size_t reference_end_ = kFirstChange;
};

// Packs the row that `changes` describe into `words`, which has room for one
// bit more than the row.
void PaintRow(std::span<const uint32_t> changes, std::span<uint64_t> words);

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_FAX_FAX_ROW_DECODER_H_
