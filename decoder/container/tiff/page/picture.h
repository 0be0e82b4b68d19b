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
bool StrilesAreWholeMcus(const Grid& grid, const ImageInfo& picture);

// Corrects RowsPerStrip and the subsampling of planes where `frame`, which is
// that of strile `index` of `listed`, shows that the tags are wrong.
Status FitPageToFrame(Context& context, const PageTags& tags,
                      const ImageInfo& frame, uint64_t index, uint64_t listed,
                      PageFormat& page);

// Stands in for the first frame of a page whose striles are all empty.
ImageInfo FrameFromTags(const PageFormat& page);

Result<ImageInfo> DescribePicture(Context& context, const PageTags& tags,
                                  const PageFormat& page,
                                  const ImageInfo& frame);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_PAGE_PICTURE_H_
