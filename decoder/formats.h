// The containers that are linked in. Each Decoder library has one file that
// defines this table and kLinkedCodecs: formats_all.cc or web/formats_web.cc.

#ifndef DECODER_FORMATS_H_
#define DECODER_FORMATS_H_

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/base/push_parser.h"

namespace sluice {

using ParserMaker = Result<Owned<PushParser>> (*)(Context& context);

// Null for what is left out.
struct Formats {
  ParserMaker jfif = nullptr;
  ParserMaker spiff = nullptr;
  ParserMaker tiff = nullptr;
};

extern const Formats kLinkedFormats;

}  // namespace sluice

#endif  // DECODER_FORMATS_H_
