// A plain JBIG encoder, which also makes what jbigkit cannot: moves of the
// adaptive pixel to other rows, and a prediction table of its own.

#ifndef TESTS_SUPPORT_BILEVEL_JBIG_ENCODER_H_
#define TESTS_SUPPORT_BILEVEL_JBIG_ENCODER_H_

#include <cstdint>
#include <vector>

#include "tests/support/bilevel/bitmap.h"

namespace sluice::test {

struct JbigMove {
  int stripe;
  int row;
  int left;
  int up;
};

struct JbigSpec {
  int top_layer = 0;
  int stripe_rows = 8;  // In the lowest layer.
  bool high_to_low = false;
  bool stripe_by_stripe = false;
  bool two_line = false;
  bool typical = false;
  bool private_table = false;
  bool reset = false;
  // Made in every layer.
  std::vector<JbigMove> moves = {};
};

// The header with its table, then each stripe with the moves before it.
using JbigParts = std::vector<std::vector<uint8_t>>;

// A pixel of a lower layer is set if any of the four above it is.
JbigParts EncodeJbigParts(const Bitmap& page, const JbigSpec& spec);

// The layer `steps` below the page.
Bitmap ReduceResolution(const Bitmap& page, int steps);

std::vector<uint8_t> JoinJbigParts(const JbigParts& parts);

// A marker and a four-byte number: NEWLEN, or the start of COMMENT or ATMOVE.
std::vector<uint8_t> JbigSegment(uint8_t marker, uint32_t value);

// Puts another height in the header, and turns VLENGTH on.
void AnnounceJbigHeight(uint32_t height, JbigParts& parts);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_BILEVEL_JBIG_ENCODER_H_
