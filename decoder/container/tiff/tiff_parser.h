// JPEG in TIFF and BigTIFF files, read forward only (docs/tiff.md).

#ifndef DECODER_CONTAINER_TIFF_TIFF_PARSER_H_
#define DECODER_CONTAINER_TIFF_TIFF_PARSER_H_

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"

namespace sluice {

// Is fed the file from its first byte.
Result<Owned<PushParser>> MakeTiffParser(Context& context);

}  // namespace sluice

#endif  // DECODER_CONTAINER_TIFF_TIFF_PARSER_H_
