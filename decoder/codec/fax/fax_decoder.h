// MH and MR (T.4) and MMR (T.6) data, most significant bit first.

#ifndef DECODER_CODEC_FAX_FAX_DECODER_H_
#define DECODER_CODEC_FAX_FAX_DECODER_H_

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/codec/bilevel/page_decoder.h"
#include "sluice/image_info.h"

namespace sluice::bilevel {

// `coding` is kMh, kMr or kMmr. The container checks Feature::kFax.
Result<Owned<PageDecoder>> MakeFaxDecoder(Context& context, Coding coding,
                                          const Page& page);

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_FAX_FAX_DECODER_H_
