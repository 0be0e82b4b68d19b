// SPIFF, the file format of T.84 Annex F.

#ifndef DECODER_CONTAINER_SPIFF_SPIFF_PARSER_H_
#define DECODER_CONTAINER_SPIFF_SPIFF_PARSER_H_

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"

namespace sluice {

// Takes the file from its first byte.
Result<Owned<PushParser>> MakeSpiffParser(Context& context);

}  // namespace sluice

#endif  // DECODER_CONTAINER_SPIFF_SPIFF_PARSER_H_
