#include "decoder/container/tiff/directory/compression.h"

#include <array>

namespace sluice::tiff {
namespace {

struct Scheme {
  uint64_t number;
  std::string_view name;
  RefusalTexts refusal;
};

#define SLUICE_SCHEME(number, name) \
  Scheme { number, name, SLUICE_REFUSAL("Compression {} (" name "), not JPEG") }

constexpr std::array kSchemes = {
    SLUICE_SCHEME(kNoCompression, "uncompressed"),
    SLUICE_SCHEME(2, "CCITT RLE"),
    SLUICE_SCHEME(3, "CCITT Group 3"),
    SLUICE_SCHEME(4, "CCITT Group 4"),
    SLUICE_SCHEME(5, "LZW"),
    SLUICE_SCHEME(8, "Deflate"),
    SLUICE_SCHEME(9, "JBIG"),
    SLUICE_SCHEME(10, "colour JBIG"),
    SLUICE_SCHEME(32766, "NeXT"),
    SLUICE_SCHEME(32767, "Sony raw"),
    SLUICE_SCHEME(32771, "CCITT RLE"),
    SLUICE_SCHEME(32773, "PackBits"),
    SLUICE_SCHEME(32809, "ThunderScan"),
    SLUICE_SCHEME(32909, "PixarLog"),
    SLUICE_SCHEME(32946, "Deflate"),
    SLUICE_SCHEME(33003, "JPEG 2000"),
    SLUICE_SCHEME(33005, "JPEG 2000"),
    SLUICE_SCHEME(34661, "JBIG"),
    SLUICE_SCHEME(34676, "SGILog"),
    SLUICE_SCHEME(34677, "SGILog"),
    SLUICE_SCHEME(34712, "JPEG 2000"),
    SLUICE_SCHEME(34713, "Nikon raw"),
    SLUICE_SCHEME(34887, "LERC"),
    SLUICE_SCHEME(34925, "LZMA"),
    SLUICE_SCHEME(50000, "Zstandard"),
    SLUICE_SCHEME(50001, "WebP"),
    SLUICE_SCHEME(50002, "JPEG XL"),
    SLUICE_SCHEME(52546, "JPEG XL"),
    SLUICE_SCHEME(65000, "Kodak raw"),
    SLUICE_SCHEME(65535, "Pentax raw"),
};
constexpr Scheme kUnknownScheme = SLUICE_SCHEME(0, "unknown");

#undef SLUICE_SCHEME

Scheme FindScheme(uint64_t compression) {
  for (const Scheme& scheme : kSchemes) {
    if (scheme.number == compression) return scheme;
  }
  return kUnknownScheme;
}

}  // namespace

std::string_view CompressionName(uint64_t compression) {
  if (compression == kJpeg) return "JPEG";
  if (compression == kOldStyleJpeg) return "old-style JPEG";
  return FindScheme(compression).name;
}

RefusalTexts RefuseCompression(uint64_t compression) {
  return FindScheme(compression).refusal;
}

}  // namespace sluice::tiff
