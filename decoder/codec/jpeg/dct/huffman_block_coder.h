// T.81 F.2.2 and G.2: Huffman decoding of sequential and progressive scans.

#ifndef DECODER_CODEC_JPEG_DCT_HUFFMAN_BLOCK_CODER_H_
#define DECODER_CODEC_JPEG_DCT_HUFFMAN_BLOCK_CODER_H_

#include "decoder/base/memory.h"
#include "decoder/codec/jpeg/dct/block_coder.h"

namespace sluice::jpeg {

Result<Owned<BlockCoder>> MakeHuffmanBlockCoder(const FrameSetup& frame,
                                                const ScanSetup& scan);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_DCT_HUFFMAN_BLOCK_CODER_H_
