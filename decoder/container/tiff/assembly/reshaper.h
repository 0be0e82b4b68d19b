// DNG lets a frame differ from its strip or tile in width, height and number of
// components, as long as it holds as many samples. Writers code a Bayer mosaic
// as two components of half the width, so that like colors predict each other:
//
//   frame, 2 x 1 x 2:  R0 R1 | G0 G1      tile, 4 x 1 x 1:  R0 G0 R1 G1

#ifndef DECODER_CONTAINER_TIFF_ASSEMBLY_RESHAPER_H_
#define DECODER_CONTAINER_TIFF_ASSEMBLY_RESHAPER_H_

#include <optional>

#include "decoder/base/memory.h"
#include "decoder/container/tiff/page/page.h"
#include "decoder/output/raster_sink.h"
#include "sluice/image_info.h"

namespace sluice::tiff {

// If `frame` is of that kind, the frame that the cell would otherwise have.
std::optional<ImageInfo> ReshapeFrame(const PageFormat& page, const Cell& cell,
                                      const ImageInfo& frame);

// Takes the pixels of `coded`, and writes those of `shaped` to `next`, as
// planes if that is what it wants.
Result<Owned<RasterSink>> MakeReshaper(Budget& budget, const ImageInfo& coded,
                                       const ImageInfo& shaped, Want want,
                                       RasterSink& next);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_ASSEMBLY_RESHAPER_H_
