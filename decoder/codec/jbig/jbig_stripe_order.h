// Which stripe of which layer comes next in JBIG data (T.82 Table 11).

#ifndef DECODER_CODEC_JBIG_JBIG_STRIPE_ORDER_H_
#define DECODER_CODEC_JBIG_JBIG_STRIPE_ORDER_H_

#include <cstdint>

#include "decoder/codec/jbig/jbig_header.h"

namespace sluice::bilevel {

// With one bit plane, the twelve orders come down to four.
class StripeOrder {
 public:
  explicit StripeOrder(const JbigHeader& header) : header_(header) {}

  uint64_t stripe() const { return stripe_; }
  uint32_t layer() const {
    return header_.high_to_low ? header_.top_layer - step_ : step_;
  }
  bool finished() const { return finished_; }

  void Advance() {
    if (header_.stripe_by_stripe && step_ < header_.top_layer) {
      ++step_;
      return;
    }
    if (header_.stripe_by_stripe) step_ = 0;
    ++stripe_;
    FollowHeight();
  }

  // Call it when the header's height has changed.
  void FollowHeight() {
    if (stripe_ < header_.StripeCount(header_.height)) return;
    if (header_.stripe_by_stripe || step_ == header_.top_layer) {
      finished_ = true;
    } else {
      stripe_ = 0;
      ++step_;
    }
  }

 private:
  const JbigHeader& header_;
  uint64_t stripe_ = 0;
  uint32_t step_ = 0;  // Counts layers in the order they are sent.
  bool finished_ = false;
};

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_JBIG_JBIG_STRIPE_ORDER_H_
