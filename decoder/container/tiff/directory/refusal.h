// Why a page is not one that Sluice reads, worded for the file around it.

#ifndef DECODER_CONTAINER_TIFF_DIRECTORY_REFUSAL_H_
#define DECODER_CONTAINER_TIFF_DIRECTORY_REFUSAL_H_

#include <cstdint>

#include "decoder/base/result.h"

namespace sluice::tiff {

// The texts that refuse a page. Each takes the page's value first.
struct RefusalTexts {
  const char* alone;
  // Takes the number of pages second.
  const char* among_pages;
  const char* preview;
};

// A status can only point at text that outlives it, so all are spelt out.
#define SLUICE_REFUSAL(cause)                                               \
  RefusalTexts {                                                            \
    "the TIFF page has " cause,                                             \
        "the TIFF page has " cause "; the file has other pages, {} in all", \
        "this is a raw file, and its preview has " cause                    \
  }

struct Refusal {
  Status ToStatus(bool is_preview, uint64_t page_count) const {
    const char* text = page_count > 1 ? texts.among_pages : texts.alone;
    return Unsupported(code, offset,
                       {is_preview ? texts.preview : text, value, page_count});
  }

  Code code;
  uint64_t offset;
  RefusalTexts texts;
  uint64_t value;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_DIRECTORY_REFUSAL_H_
