// A whole file: tells its container from the first bytes, and holds it to the
// input limit.

#ifndef DECODER_FILE_PARSER_H_
#define DECODER_FILE_PARSER_H_

#include <array>
#include <cstdint>

#include "decoder/container/sniff.h"
#include "decoder/formats.h"

namespace sluice {

class FileParser {
 public:
  // `owner_size` is the memory of the object that holds this one.
  FileParser(const Options& options, Sink& sink, size_t owner_size)
      : context_(options, sink, owner_size) {}

  Task<Status> Push(Bytes chunk);
  // Returns how much of `chunk` PushParser::BufferCodedData took. A Push of at
  // least one byte must follow.
  size_t BufferCodedData(Bytes chunk);
  Task<Status> Finish();
  Task<Status> DrawPreview() {
    if (!container_) return Ok();
    return container_->DrawPreview();
  }

  Pacer& pacer() { return context_.pacer(); }
  Context& context() { return context_; }
  const Context& context() const { return context_; }

 private:
  // A Motion JPEG stream from a web server starts with a boundary line, "--"
  // and a name, and then header lines (RFC 2046 5.1).
  enum class Preamble : uint8_t {
    kStrayBytes,
    kInHeaderLine,
    kAfterHeaderLine
  };

  Task<Status> Route(Bytes chunk);
  bool SkipPreamble();
  Result<Container> ChooseContainer() const;
  Status ReportPreamble();
  Task<Status> OpenContainer();
  // The bytes held until the container is known.
  Bytes head() const {
    return std::span(head_).first(static_cast<size_t>(offset_ - head_offset_));
  }

  Context context_;
  std::array<uint8_t, kSniffSize> head_ = {};
  uint64_t head_offset_ = 0;
  uint64_t offset_ = 0;
  Preamble preamble_ = Preamble::kStrayBytes;
  Owned<PushParser> container_;
  // If so, the container holds each picture to the input limit.
  bool plays_stream_ = false;
};

}  // namespace sluice

#endif  // DECODER_FILE_PARSER_H_
