// T.81 F.2.2 and G.2: Huffman decoding of sequential and progressive scans.

#ifndef DECODER_CODEC_JPEG_DCT_HUFFMAN_BLOCK_DECODER_H_
#define DECODER_CODEC_JPEG_DCT_HUFFMAN_BLOCK_DECODER_H_

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/dct/block_decoder.h"

namespace sluice::jpeg {

Result<Owned<BlockDecoder>> MakeHuffmanBlockDecoder(const FrameSetup& frame,
                                                    const ScanSetup& scan);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_HUFFMAN_BLOCK_DECODER_H_
