// The receiver of a file that is being written.

#ifndef SLUICE_FILE_SINK_H_
#define SLUICE_FILE_SINK_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "sluice/sink.h"
#include "sluice/status.h"

namespace sluice {

// Callbacks run inside the writer's calls, on the caller's thread. They must
// not throw, or destroy or feed their caller. Their order and arguments do not
// depend on how the input is split. They cannot pause: Flow::kPause is an error
// of kind kMisuse.
class FileSink {
 public:
  virtual ~FileSink() = default;

  // Called once, before the first bytes: "image/jpeg", "image/png" or
  // "image/tiff". The text is never freed.
  virtual Flow OnBegin(std::string_view /*media_type*/) {
    return Flow::kContinue;
  }

  // The next bytes of the file, valid during the call. They make a whole file
  // only if Finish succeeds: discard them otherwise.
  virtual Flow OnBytes(std::span<const uint8_t> bytes) = 0;

  // Offsets are those of the input.
  virtual Flow OnWarning(const Warning& /*warning*/) { return Flow::kContinue; }
};

}  // namespace sluice

#endif  // SLUICE_FILE_SINK_H_
