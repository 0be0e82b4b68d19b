// Takes a file's thumbnail in a form that every container can hold.

#ifndef REWRITE_CONVERT_THUMBNAIL_READER_H_
#define REWRITE_CONVERT_THUMBNAIL_READER_H_

#include "decoder/base/budget.h"
#include "rewrite/container/contents.h"
#include "rewrite/io/spool.h"
#include "sluice/options.h"

namespace sluice::rewrite {

// Decodes the first thumbnail of `input` into `thumbnail`: as baseline JPEG
// with the same coefficients if it is grey or YCbCr, and otherwise as RGB.
// Returns false if it is damaged, or cannot be decoded.
Result<bool> ReadThumbnail(Budget& budget, Options options, const Spool& input,
                           Picture& thumbnail);

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_THUMBNAIL_READER_H_
