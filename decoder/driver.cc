#include "decoder/driver.h"

#include <algorithm>
#include <utility>

namespace sluice {

// NOLINTNEXTLINE(*-member-init): a slice is written before it is read.
Driver::Driver(const Options& options, Sink& sink, size_t owner_size)
    : parser_(options, sink, owner_size) {}

Status Driver::Push(Bytes& chunk) {
  SLUICE_RETURN_IF_ERROR(Resume());
  while (!chunk.empty() && !paused()) {
    const size_t buffered =
        parser_.BufferCodedData(chunk.first(chunk.size() - 1));
    chunk = chunk.subspan(buffered);
    // One byte sets the parser to work on a full buffer. Between restart
    // markers that lie close together, whole slices make fewer calls.
    const size_t size =
        buffered >= slice_.size() ? 1 : std::min(chunk.size(), slice_.size());
    CopyTo(chunk.first(size), std::span(slice_));
    chunk = chunk.subspan(size);
    SLUICE_RETURN_IF_ERROR(
        Start(parser_.Push(std::span(slice_).first(size)), decode_));
  }
  return Ok();
}

Status Driver::Finish() {
  if (input_ == Input::kOpen) input_ = Input::kEnded;
  return Resume();
}

Status Driver::DrawPreview() {
  preview_wanted_ = !preview_.task;
  return BeginCall();
}

Status Driver::Resume() {
  SLUICE_RETURN_IF_ERROR(BeginCall());
  if (preview_.task || context().sink_paused()) return Ok();
  SLUICE_RETURN_IF_ERROR(Continue(decode_));
  if (decode_.task || input_ != Input::kEnded) return Ok();
  input_ = Input::kFinishing;
  return Start(parser_.Finish(), decode_);
}

bool Driver::paused() const {
  return decode_.task || preview_.task || parser_.context().sink_paused() ||
         input_ == Input::kEnded;
}

// Every call first delivers the held events, and then what it can of a preview.
Status Driver::BeginCall() {
  SLUICE_RETURN_IF_ERROR(context().BeginCall());
  if (context().sink_paused()) return Ok();
  if (!std::exchange(preview_wanted_, false)) return Continue(preview_);
  // A parser that has failed or finished cannot draw.
  if (decode_.task && decode_.task->failed()) return Ok();
  if (input_ == Input::kFinishing && decode_.innermost == nullptr) return Ok();
  return Start(parser_.DrawPreview(), preview_);
}

Status Driver::Start(Task<Status> task, Pending& pending) {
  pending.task.emplace(std::move(task));
  pending.innermost = context().pacer().TakePaused();
  return Collect(pending);
}

Status Driver::Continue(Pending& pending) {
  context().pacer().Resume(pending.innermost);
  pending.innermost = context().pacer().TakePaused();
  return Collect(pending);
}

Status Driver::Collect(Pending& pending) {
  if (!pending.task || !pending.task->done() || context().sink_paused())
    return Ok();
  const Status status = pending.task->Get();
  pending.task.reset();
  return status;
}

}  // namespace sluice
