// The shape of every container and codec.

#ifndef DECODER_BASE_PUSH_PARSER_H_
#define DECODER_BASE_PUSH_PARSER_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/task.h"

namespace sluice {

// How far a step of a parser has come.
enum class Progress : uint8_t { kNeedInput, kDone };

// After any prefix of its input, a parser's state, events and charges are the
// same however that prefix was split. It gets no further call after an error.
class PushParser {
 public:
  virtual ~PushParser() = default;

  // Takes all of `input`. Needing more is not a failure. The bytes stay valid
  // through a pause.
  virtual Task<Status> Push(ByteReader input) = 0;

  // Moves coded data from the front of `input` to the buffer that Push would
  // copy it to, if there is one. Nothing is decoded until the next Push, so
  // this cannot pause, and the Driver need not copy those bytes first.
  virtual void BufferCodedData(ByteReader& /*input*/) {}

  // The input ended at `end_offset`.
  virtual Task<Status> Finish(uint64_t end_offset) = 0;

  virtual Task<Status> DrawPreview() { return Ok(); }
};

}  // namespace sluice

#endif  // DECODER_BASE_PUSH_PARSER_H_
