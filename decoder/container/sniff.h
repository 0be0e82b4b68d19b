// Tells a file's format from its first bytes.

#ifndef DECODER_CONTAINER_SNIFF_H_
#define DECODER_CONTAINER_SNIFF_H_

#include <cstddef>

#include "decoder/base/bytes.h"
#include "decoder/base/result.h"
#include "sluice/image_info.h"

namespace sluice {

inline constexpr size_t kSniffSize = 32;

// `head` is the first kSniffSize bytes, or all of a shorter file. Formats that
// are often mistaken for JPEG are refused by name.
Result<Container> Sniff(Bytes head);

}  // namespace sluice

#endif  // DECODER_CONTAINER_SNIFF_H_
