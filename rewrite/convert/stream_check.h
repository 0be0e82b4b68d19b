// Tries a copied stream out before it is written.

#ifndef REWRITE_CONVERT_STREAM_CHECK_H_
#define REWRITE_CONVERT_STREAM_CHECK_H_

#include "decoder/base/budget.h"
#include "rewrite/container/contents.h"

namespace sluice::rewrite {

// Whether the picture's data, between SOI and EOI, is a faultless stream of all
// of it. Records the habits that TIFF forbids.
Result<bool> CheckStream(Budget& budget, CodedImage& picture);

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_STREAM_CHECK_H_
