// T.81 J.2: keeps each component's reference, and adds frames to it.

#ifndef DECODER_CODEC_JPEG_HIERARCHICAL_HIERARCHY_DECODER_H_
#define DECODER_CODEC_JPEG_HIERARCHICAL_HIERARCHY_DECODER_H_

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/hierarchy.h"

namespace sluice::jpeg {

// `header` is the DHP segment; a height of zero in it is filled in at the end.
// Both it and `plan` must outlive the result.
Result<Owned<Hierarchy>> MakeHierarchyDecoder(Context& context,
                                              FrameHeader& header,
                                              const FramePlan& plan);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_HIERARCHICAL_HIERARCHY_DECODER_H_
