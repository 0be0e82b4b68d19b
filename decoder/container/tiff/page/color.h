// What the samples of a page mean.

#ifndef DECODER_CONTAINER_TIFF_PAGE_COLOR_H_
#define DECODER_CONTAINER_TIFF_PAGE_COLOR_H_

#include "decoder/base/context.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/page/page.h"
#include "sluice/image_info.h"

namespace sluice::tiff {

// Sets the color space, YCbCr encoding and alpha of `info`, whose coding,
// precision and components are known.
Status DescribeColor(Context& context, const PageTags& tags,
                     const PageFormat& page, ImageInfo& info);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_COLOR_H_
