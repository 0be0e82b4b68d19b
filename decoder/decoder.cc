#include "sluice/decoder.h"

#include <memory>
#include <new>
#include <optional>
#include <utility>

#include "decoder/base/block_pool.h"
#include "decoder/file_parser.h"

namespace sluice {
namespace {

// A stop closes the latch as an error does, but the caller has what it wanted.
Status StopAsSuccess(const Status& status) {
  return status.code() == Code::kStopped ? Ok() : status;
}

}  // namespace

// The pool outlives each file's parser, which is what lets Reset keep memory.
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

  FileParser& Open(Options options, Sink& sink) {
    if (parser_) return *parser_;
    options.allocator = &pool_;
    return parser_.emplace(options, sink, sizeof(State));
  }

  void Close() { parser_.reset(); }

  const Context* context() const {
    return parser_ ? &parser_->context() : nullptr;
  }

 private:
  explicit State(const Options& options)
      : pool_(options.allocator, options.limits.max_memory - sizeof(State)) {}

  BlockPool pool_;
  std::optional<FileParser> parser_;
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
  return *this;
}

template <typename Step>
Status Decoder::WithParser(Step step) {
  if (state_ == nullptr) {
    SLUICE_ASSIGN_OR_RETURN(state_, State::Make(options_));
  }
  return step(state_->Open(options_, *sink_));
}

Status Decoder::Push(std::span<const uint8_t> chunk) {
  const auto push = [chunk](FileParser& parser) { return parser.Push(chunk); };
  return StopAsSuccess(latch_.Run([&] { return WithParser(push); }));
}

Status Decoder::Finish() {
  const auto finish = [](FileParser& parser) { return parser.Finish(); };
  return StopAsSuccess(latch_.RunLast([&] { return WithParser(finish); }));
}

Status Decoder::DrawPreview() {
  const auto draw = [](FileParser& parser) { return parser.DrawPreview(); };
  return StopAsSuccess(latch_.Run([&] { return WithParser(draw); }));
}

void Decoder::Reset() {
  // The parser is in use while it calls the sink.
  if (latch_.in_call()) return;
  if (state_ != nullptr) state_->Close();
  latch_ = {};
}

bool Decoder::done() const { return latch_.closed(); }

Summary Decoder::summary() const {
  const Context* context = state_ != nullptr ? state_->context() : nullptr;
  if (context == nullptr) return {};
  return {.damaged = context->damaged(),
          .warnings = context->warning_count(),
          .peak_memory = context->budget().peak_memory(),
          .work = context->budget().work()};
}

uint64_t Decoder::warning_count(Code code) const {
  const Context* context = state_ != nullptr ? state_->context() : nullptr;
  return context != nullptr ? context->warning_count(code) : 0;
}

}  // namespace sluice
