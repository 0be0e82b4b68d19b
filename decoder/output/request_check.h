// Which requests can be served. Each refusal names the member at fault.

#ifndef DECODER_OUTPUT_REQUEST_CHECK_H_
#define DECODER_OUTPUT_REQUEST_CHECK_H_

#include <cstdint>

#include "decoder/base/result.h"
#include "sluice/image_info.h"
#include "sluice/request.h"

namespace sluice {

// Refuses what makes no sense or does not suit the picture. The sizes of the
// buffers are not looked at.
Status CheckRequest(const ImageInfo& info, const Request& request,
                    bool codec_scales, uint64_t offset);

}  // namespace sluice

#endif  // DECODER_OUTPUT_REQUEST_CHECK_H_
