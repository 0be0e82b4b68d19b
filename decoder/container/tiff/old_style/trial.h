// A trial decode that decides what the tags of a Compression 6 page leave open.

#ifndef DECODER_CONTAINER_TIFF_OLD_STYLE_TRIAL_H_
#define DECODER_CONTAINER_TIFF_OLD_STYLE_TRIAL_H_

#include "decoder/base/context.h"
#include "decoder/container/tiff/directory/held_bytes.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/page/page_plan.h"

namespace sluice::tiff {

// Whether the first strip, which has passed, holds its own rows and no more.
// The sink hears nothing of it; the budget pays for it.
Result<bool> FirstStripStandsAlone(Context& context, const HeldBytes& held,
                                   const PageTags& tags, const PagePlan& plan);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_OLD_STYLE_TRIAL_H_
