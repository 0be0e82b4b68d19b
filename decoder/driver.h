// Runs a file's parser from one pause to the next.
//
// A paused parser still points into its input, which the caller may free. So
// each chunk is copied, a slice at a time, and a slice counts as taken once the
// parser has started on it. Most of a JPEG file is spared that copy: its coded
// data goes straight to the codec's own buffer.
//
// At most two tasks are pending: the decode, and on top of it a preview. A task
// that has ended keeps its result until the sink has heard all before it.

#ifndef DECODER_DRIVER_H_
#define DECODER_DRIVER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "decoder/file_parser.h"

namespace sluice {

class Driver {
 public:
  // `owner_size` is the memory of the object that holds this one.
  Driver(const Options& options, Sink& sink, size_t owner_size);

  // Takes from the front of `chunk`.
  Status Push(Bytes& chunk);
  Status Finish();
  Status DrawPreview();
  Status Resume();

  bool paused() const;
  bool input_ended() const { return input_ != Input::kOpen; }
  bool finished() const { return input_ == Input::kFinishing && !paused(); }
  Context& context() { return parser_.context(); }

 private:
  enum class Input : uint8_t {
    kOpen,
    kEnded,  // The parser has yet to hear of it.
    kFinishing,
  };

  struct Pending {
    std::optional<Task<Status>> task;
    // Null once the task has ended.
    Suspension* innermost = nullptr;
  };

  Status Start(Task<Status> task, Pending& pending);
  Status Continue(Pending& pending);
  Status Collect(Pending& pending);
  Status BeginCall();

  FileParser parser_;
  Input input_ = Input::kOpen;
  bool preview_wanted_ = false;
  // Their frames are a stack, so the preview must be destroyed first.
  Pending decode_;
  Pending preview_;
  std::array<uint8_t, 2048> slice_;
};

}  // namespace sluice

#endif  // DECODER_DRIVER_H_
