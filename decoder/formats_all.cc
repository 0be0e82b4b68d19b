// Every container and every codec.

#include <array>

#include "decoder/codec/codec.h"
#include "decoder/codec/fax/fax_decoder.h"
#include "decoder/codec/jbig/jbig_decoder.h"
#include "decoder/codec/jpeg/stream_decoder.h"
#include "decoder/codec/raw/raw_decoder.h"
#include "decoder/container/jfif/jfif_parser.h"
#include "decoder/container/spiff/spiff_parser.h"
#include "decoder/container/tiff/tiff_parser.h"
#include "decoder/formats.h"

namespace sluice {

constinit const Formats kLinkedFormats = {
    .jfif = MakeJfifParser,
    .spiff = MakeSpiffParser,
    .tiff = MakeTiffParser,
};

constexpr auto kAllCodecs = std::to_array<CodecEntry>({
    {CodecId::kJpeg, std::nullopt, jpeg::MakeCodecForEveryProcess},
    {CodecId::kUncompressed, Feature::kUncompressed, raw::MakeCodec},
    {CodecId::kMh, Feature::kFax, bilevel::MakeMhCodec},
    {CodecId::kMr, Feature::kFax, bilevel::MakeMrCodec},
    {CodecId::kMmr, Feature::kFax, bilevel::MakeMmrCodec},
    {CodecId::kJbig, Feature::kJbig, bilevel::MakeJbigCodec},
});
constinit const std::span<const CodecEntry> kLinkedCodecs = kAllCodecs;

}  // namespace sluice
