#include "sluice/decoder.h"

#include <memory>
#include <new>
#include <optional>
#include <utility>

#include "decoder/base/block_pool.h"
#include "decoder/file_parser.h"

namespace sluice {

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
  std::swap(status_, other.status_);
  std::swap(finished_, other.finished_);
  std::swap(stopped_, other.stopped_);
  return *this;
}

template <typename Step>
Status Decoder::Run(Step step) {
  if (!status_.ok() || stopped_) return status_;
  if (in_call_) {
    return Misuse(Code::kCallOutOfOrder, 0,
                  {"the decoder was called from one of its own callbacks"});
  }
  if (finished_) {
    return Misuse(Code::kCallOutOfOrder, 0,
                  {"the decoder was called after Finish"});
  }
  if (state_ == nullptr) {
    const Result<State*> state = State::Make(options_);
    if (!state.ok()) return status_ = state.status();
    state_ = *state;
  }
  in_call_ = true;
  const Status status = step(state_->Open(options_, *sink_));
  in_call_ = false;
  stopped_ = status.code() == Code::kStopped;
  return status_ = stopped_ ? Ok() : status;
}

Status Decoder::Push(std::span<const uint8_t> chunk) {
  return Run([chunk](FileParser& parser) { return parser.Push(chunk); });
}

Status Decoder::Finish() {
  return Run([this](FileParser& parser) {
    const Status status = parser.Finish();
    finished_ = true;
    return status;
  });
}

Status Decoder::DrawPreview() {
  return Run([](FileParser& parser) { return parser.DrawPreview(); });
}

void Decoder::Reset() {
  // The parser is in use while it calls the sink.
  if (in_call_) return;
  if (state_ != nullptr) state_->Close();
  status_ = Ok();
  finished_ = stopped_ = false;
}

bool Decoder::done() const { return !status_.ok() || finished_ || stopped_; }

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
