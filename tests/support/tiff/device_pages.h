// Makes pages whose frames differ from the tags as those of real devices do.

#ifndef TESTS_SUPPORT_TIFF_DEVICE_PAGES_H_
#define TESTS_SUPPORT_TIFF_DEVICE_PAGES_H_

#include "tests/support/tiff/builder.h"

namespace sluice::test {

// A grey page of one block.
TiffSpec RepeatedBlock();

// One strip in which every restart interval is that block. The sides are
// multiples of 8, and the frame header holds the declared ones.
TiffPage BuildOversizedPage(int width, int height, int declared_width,
                            int declared_height);

// A DNG page of whole strips or tiles. The samples of each are coded, in their
// order, as a frame with so many rows and components.
TiffPage BuildReshapedPage(const TiffSpec& spec, int rows, int components);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_TIFF_DEVICE_PAGES_H_
