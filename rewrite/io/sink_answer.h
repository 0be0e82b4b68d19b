// What the answer of a FileSink's callback means.

#ifndef REWRITE_IO_SINK_ANSWER_H_
#define REWRITE_IO_SINK_ANSWER_H_

#include <cstdint>

#include "decoder/base/result.h"
#include "sluice/sink.h"

namespace sluice::rewrite {

// Writers cannot stop between two callbacks, so a pause is refused.
inline Status Obey(Flow answer, uint64_t position) {
  if (answer == Flow::kContinue) return Ok();
  if (answer == Flow::kPause) {
    return Misuse(Code::kBadRequest, position,
                  {"a FileSink cannot return Flow::kPause"});
  }
  return {StatusKind::kCancelled, Code::kCancelled, position};
}

}  // namespace sluice::rewrite

#endif  // REWRITE_IO_SINK_ANSWER_H_
