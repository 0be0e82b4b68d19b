// Tells a file's format from its first bytes.

#ifndef DECODER_CONTAINER_SNIFF_H_
#define DECODER_CONTAINER_SNIFF_H_

#include <cstddef>

#include "decoder/base/bytes.h"
#include "decoder/base/result.h"
#include "sluice/image_info.h"

namespace sluice {

inline constexpr size_t kSniffSize = 32;

// The size of the line end, byte order mark or the like that `head` starts
// with, or zero. Such a preamble may stand before a JPEG file.
size_t PreambleSize(Bytes head);

// `head` is the kSniffSize bytes after a preamble of `offset` bytes, or all
// that is left of a shorter file. Formats that are often mistaken for JPEG are
// refused by name.
Result<Container> Sniff(Bytes head, uint64_t offset = 0);

}  // namespace sluice

#endif  // DECODER_CONTAINER_SNIFF_H_
