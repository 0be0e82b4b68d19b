#include "decoder/container/jfif/jfif_parser.h"
#include "decoder/formats.h"

namespace sluice {

constinit const Formats kLinkedFormats = {.jfif = MakeJfifParser};

}  // namespace sluice
