// Gives a page decoder its strips or tiles in order, wherever they lie.

#ifndef DECODER_CONTAINER_TIFF_PAGE_STRILE_SCHEDULE_H_
#define DECODER_CONTAINER_TIFF_PAGE_STRILE_SCHEDULE_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/push_parser.h"
#include "decoder/container/tiff/directory/held_bytes.h"
#include "decoder/container/tiff/page/page_decoder.h"

namespace sluice::tiff {

// A strile's turn comes when those before it have passed. Whatever of it
// passes earlier is claimed, held and then replayed; the rest is never stored.
class StrileSchedule {
 public:
  StrileSchedule(Budget& budget, HeldBytes& held, PageDecoder& decoder)
      : budget_(budget), held_(held), decoder_(decoder) {}

  Pacer& pacer() { return decoder_.pacer(); }

  Status ClaimEarlyBytes();

  // Decodes as far as the bytes allow. kDone means that the page is complete.
  Task<Result<Progress>> Advance();

  // Takes bytes that have just passed, up to the next awaited offset at most.
  Task<Status> Pass(ByteReader piece);

 private:
  enum class Phase : uint8_t { kBeforeStrile, kInStrile };

  Task<Status> Replay(FileRange passed);

  Budget& budget_;
  HeldBytes& held_;
  PageDecoder& decoder_;
  // The strile whose turn it is, and whether it has begun.
  uint64_t next_ = 0;
  Phase phase_ = Phase::kBeforeStrile;
  // Claims are dropped once it is known that no coded data is wanted.
  bool holds_claims_ = true;
  uint64_t replayed_ = 0;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_STRILE_SCHEDULE_H_
