// Tells apart the ways in which writers have laid out Compression 6.

#ifndef DECODER_CONTAINER_TIFF_OLD_STYLE_PLAN_H_
#define DECODER_CONTAINER_TIFF_OLD_STYLE_PLAN_H_

#include "decoder/base/context.h"
#include "decoder/base/push_parser.h"
#include "decoder/container/tiff/directory/held_bytes.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/old_style/header.h"
#include "decoder/container/tiff/page/page_plan.h"

namespace sluice::tiff {

// The page and its striles as the tags have them, with the header's help.
Result<PagePlan> DraftOldStylePlan(Context& context, const PageTags& tags,
                                   const OldStyleHeader& header);

// Chooses the wrapping of a draft, and fits its grid and table to that.
Result<Progress> ChooseWrapping(Context& context, HeldBytes& held,
                                const PageTags& tags, PagePlan& plan);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_OLD_STYLE_PLAN_H_
