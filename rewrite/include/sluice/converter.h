// Moves a JPEG picture into another container, without loss
// (docs/converting.md). This is not sanitizing: comments and profiles are kept.

#ifndef SLUICE_CONVERTER_H_
#define SLUICE_CONVERTER_H_

#include <cstdint>
#include <span>

#include "sluice/file_sink.h"
#include "sluice/image_info.h"
#include "sluice/internal/latch.h"
#include "sluice/options.h"
#include "sluice/status.h"

namespace sluice {

struct ConvertOptions {
  // The limits and the allocator cover decoding and writing together.
  Options decode = {};

  // Container::kJpeg is JFIF, or Adobe's form where JFIF does not apply.
  Container target = Container::kJpeg;
};

// Converts one file, which it holds in memory; the output comes during Finish.
// So do the notes on what is left behind: each message once, and so perhaps
// more than kMaxWarningsPerCode with one code.
// It never pauses: `work_per_call` and `all_pages` are ignored.
// Errors latch: after one, every call returns it again.
class Converter {
 public:
  // Takes no memory. `sink` must outlive the converter.
  Converter(const ConvertOptions& options, FileSink& sink);
  ~Converter();

  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  // Takes the next bytes of the file. `chunk` may be freed on return.
  Status Push(std::span<const uint8_t> chunk);

  // Says that the input has ended, and writes the output. Fails with
  // Code::kCannotConvert if the target cannot hold the picture as it is.
  Status Finish();

  // Whether any warning was of Severity::kDamage.
  bool damaged() const;

 private:
  class State;

  ConvertOptions options_;
  FileSink* sink_;
  State* state_ = nullptr;
  internal::Latch latch_;
};

}  // namespace sluice

#endif  // SLUICE_CONVERTER_H_
