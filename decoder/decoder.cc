#include "sluice/decoder.h"

#include <memory>
#include <new>
#include <optional>
#include <utility>

#include "decoder/base/block_pool.h"
#include "decoder/driver.h"

namespace sluice {
namespace {

// A stop closes the latch as an error does, but the caller has what it wanted.
Status StopAsSuccess(const Status& status) {
  return status.code() == Code::kStopped ? Ok() : status;
}

}  // namespace

// The pool outlives each file's driver, which is what lets Reset keep memory.
class Decoder::State {
 public:
  static Result<State*> Make(const Options& options) {
    Budget budget(options.limits, options.allocator);
    SLUICE_ASSIGN_OR_RETURN(void* block, budget.Allocate(sizeof(State)));
    return new (block) State(options);
  }

  static void Destroy(State* state, Allocator* allocator) {
    if (state == nullptr) return;
    std::destroy_at(state);
    FreeBlock(allocator, state, sizeof(State));
  }

  Driver& Open(Options options, Sink& sink) {
    if (driver_) return *driver_;
    options.allocator = &pool_;
    return driver_.emplace(options, sink, sizeof(State));
  }
  void Close() { driver_.reset(); }

  // Null between files.
  static Driver* DriverOf(State* state) {
    return state != nullptr && state->driver_ ? &*state->driver_ : nullptr;
  }

 private:
  explicit State(const Options& options)
      : pool_(options.allocator, options.limits.max_memory - sizeof(State)) {}

  BlockPool pool_;
  std::optional<Driver> driver_;
};

Decoder::Decoder(const Options& options, Sink& sink)
    : options_(options), sink_(&sink) {}

Decoder::~Decoder() { State::Destroy(state_, options_.allocator); }

Decoder::Decoder(Decoder&& other) noexcept
    : Decoder(other.options_, *other.sink_) {
  *this = std::move(other);
}

Decoder& Decoder::operator=(Decoder&& other) noexcept {
  std::swap(options_, other.options_);
  std::swap(sink_, other.sink_);
  std::swap(state_, other.state_);
  std::swap(latch_, other.latch_);
  std::swap(taken_, other.taken_);
  return *this;
}

template <typename Step>
Status Decoder::Run(Step step) {
  const Status status = latch_.Run([&]() -> Status {
    if (state_ == nullptr) {
      SLUICE_ASSIGN_OR_RETURN(state_, State::Make(options_));
    }
    return step(state_->Open(options_, *sink_));
  });
  if (status.ok() && State::DriverOf(state_)->finished()) latch_.Close();
  return StopAsSuccess(status);
}

Status Decoder::Push(std::span<const uint8_t> chunk) {
  const Driver* driver = State::DriverOf(state_);
  taken_ = 0;
  if (paused() && driver->input_ended()) return internal::Latch::AfterFinish();
  Bytes rest = chunk;
  const Status status = Run([&rest](Driver& it) { return it.Push(rest); });
  // Once the decode is over, the rest is ignored, and so counts as taken.
  taken_ = chunk.size() - (paused() ? rest.size() : 0);
  return status;
}

Status Decoder::Finish() {
  return Run([](Driver& driver) { return driver.Finish(); });
}

Status Decoder::DrawPreview() {
  return Run([](Driver& driver) { return driver.DrawPreview(); });
}

Status Decoder::Resume() {
  return Run([](Driver& driver) { return driver.Resume(); });
}

bool Decoder::paused() const {
  const Driver* driver = State::DriverOf(state_);
  return !done() && !latch_.in_call() && driver != nullptr && driver->paused();
}

Status Decoder::SetRequest(const Request& request) {
  Request* open =
      paused() ? State::DriverOf(state_)->context().open_request() : nullptr;
  if (open == nullptr) {
    return Misuse(Code::kCallOutOfOrder, 0,
                  {"a request can be set only while OnHeader has paused"});
  }
  *open = request;
  return Ok();
}

void Decoder::Reset() {
  // The parser is in use while it calls the sink.
  if (latch_.in_call()) return;
  if (state_ != nullptr) state_->Close();
  latch_ = {};
  taken_ = 0;
}

bool Decoder::done() const { return latch_.closed(); }

Summary Decoder::summary() const {
  Driver* driver = State::DriverOf(state_);
  if (driver == nullptr) return {};
  const Context& context = driver->context();
  return {.damaged = context.damaged(),
          .warnings = context.warning_count(),
          .peak_memory = context.budget().peak_memory(),
          .work = context.budget().work()};
}

uint64_t Decoder::warning_count(Code code) const {
  Driver* driver = State::DriverOf(state_);
  return driver != nullptr ? driver->context().warning_count(code) : 0;
}

}  // namespace sluice
