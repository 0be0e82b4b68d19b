// What the tags and the first frame say about the whole picture.

#ifndef DECODER_CONTAINER_TIFF_PAGE_PICTURE_H_
#define DECODER_CONTAINER_TIFF_PAGE_PICTURE_H_

#include <cstdint>

#include "decoder/base/context.h"
#include "decoder/container/tiff/directory/page_tags.h"
#include "decoder/container/tiff/page/grid.h"
#include "decoder/container/tiff/page/page.h"
#include "sluice/image_info.h"

namespace sluice::tiff {

Sampling LargestSampling(const ImageInfo& info);

// Whether every strip or tile starts on an MCU of the whole picture.
bool SegmentsAreWholeMcus(const Grid& grid, const ImageInfo& picture);

// Corrects RowsPerStrip and the subsampling of planes where `frame`, which is
// that of segment `index` of `listed`, shows that the tags are wrong.
Status FitPageToFrame(Context& context, const PageTags& tags,
                      const ImageInfo& frame, uint64_t index, uint64_t listed,
                      Page& page);

// Stands in for the first frame of a page whose segments are all empty.
ImageInfo FrameFromTags(const Page& page);

Result<ImageInfo> DescribePicture(Context& context, const PageTags& tags,
                                  const Page& page, const ImageInfo& frame);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_PICTURE_H_
