// Collects a structure of known size that may arrive in pieces.

#ifndef DECODER_BASE_GATHERER_H_
#define DECODER_BASE_GATHERER_H_

#include <cstddef>
#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"

namespace sluice {

class Gatherer {
 public:
  // Starts on `size` bytes at file offset `offset`. The memory is taken now,
  // and kept for the next structure.
  Status Expect(Budget& budget, CheckedSize size, uint64_t offset) {
    if (!size.FitsIn(storage_.size())) {
      SLUICE_RETURN_IF_ERROR(storage_.AllocateUninitialized(budget, size));
    }
    wanted_ = static_cast<size_t>(size.value());
    filled_ = 0;
    offset_ = offset;
    return Ok();
  }

  // Takes from `input` what is still missing.
  Progress Fill(ByteReader& input) {
    const Bytes piece = input.TakeUpTo(wanted_ - filled_);
    CopyTo(piece, storage_.span().subspan(filled_));
    filled_ += piece.size();
    return filled_ == wanted_ ? Progress::kDone : Progress::kNeedInput;
  }

  // What has been gathered so far.
  ByteReader reader() const {
    return {storage_.span().first(filled_), offset_};
  }

 private:
  Buffer<uint8_t> storage_;
  size_t wanted_ = 0;
  size_t filled_ = 0;
  uint64_t offset_ = 0;
};

}  // namespace sluice

#endif  // DECODER_BASE_GATHERER_H_
