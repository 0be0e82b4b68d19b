#include "decoder/codec/jpeg/rare_processes.h"
#include "decoder/container/jfif/jfif_parser.h"
#include "decoder/container/spiff/spiff_parser.h"
#include "decoder/container/tiff/tiff_parser.h"
#include "decoder/formats.h"

namespace sluice {

constinit const Formats kLinkedFormats = {
    .jfif = MakeJfifParser,
    .spiff = MakeSpiffParser,
    .tiff = MakeTiffParser,
    .rare_processes = &jpeg::kRareProcesses,
};

}  // namespace sluice
