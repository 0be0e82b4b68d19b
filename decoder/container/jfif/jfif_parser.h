// JFIF, Exif, Adobe and bare T.81 files.

#ifndef DECODER_CONTAINER_JFIF_JFIF_PARSER_H_
#define DECODER_CONTAINER_JFIF_JFIF_PARSER_H_

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"

namespace sluice {

// The parser is fed the file from its first byte.
Result<Owned<PushParser>> MakeJfifParser(Context& context);

}  // namespace sluice

#endif  // DECODER_CONTAINER_JFIF_JFIF_PARSER_H_
