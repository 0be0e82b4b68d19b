// What browsers show: plain JPEG files of the Huffman DCT processes.

#include <array>

#include "decoder/codec/codec.h"
#include "decoder/codec/jpeg/stream_decoder.h"
#include "decoder/container/jfif/jfif_parser.h"
#include "decoder/formats.h"

namespace sluice {

constinit const Formats kLinkedFormats = {.jfif = MakeJfifParser};

constexpr auto kWebCodecs = std::to_array<CodecEntry>({
    {CodecId::kJpeg, std::nullopt, jpeg::MakeCodecForHuffmanDct},
});
constinit const std::span<const CodecEntry> kLinkedCodecs = kWebCodecs;

}  // namespace sluice
