// What every parser of one decode shares: options, budget and the way out.

#ifndef DECODER_BASE_CONTEXT_H_
#define DECODER_BASE_CONTEXT_H_

#include <array>
#include <cstdint>
#include <span>

#include "decoder/base/budget.h"
#include "decoder/base/code_table.h"
#include "decoder/base/event_queue.h"
#include "decoder/base/result.h"
#include "decoder/base/task.h"
#include "sluice/options.h"
#include "sluice/sink.h"

namespace sluice {

class Context {
 public:
  Context(const Options& options, Sink& sink, size_t owner_size = 0);

  const Options& options() const { return options_; }
  Pacer& pacer() { return pacer_; }
  Budget& budget() { return budget_; }
  const Budget& budget() const { return budget_; }

  // Refuses what the host has switched off.
  Status Require(Feature feature, uint64_t offset) const;

  // Each fails if the sink cancels, and all but notes fail in strict mode.
  Status Warn(Severity severity, const Status& fault);
  Status Note(Code code, uint64_t offset, Detail detail = {}) {
    return Warn(Severity::kNote, Invalid(code, offset, detail));
  }
  Status Deviation(Code code, uint64_t offset, Detail detail = {}) {
    return Warn(Severity::kDeviation, Invalid(code, offset, detail));
  }
  Status Damage(Code code, uint64_t offset, Detail detail = {}) {
    return Warn(Severity::kDamage, Invalid(code, offset, detail));
  }

  // For a rule that untouched camera files break, at no cost to anyone. It is
  // an ordinary note, or a deviation if the host is pedantic.
  Status Habit(Code code, uint64_t offset, Detail detail = {});

  // Whether `status` is a fault of the file that a parser may get past, and
  // not a limit, a cancellation or strict mode's refusal.
  bool CanRecoverFrom(const Status& status) const;

  // Tells the sink, or holds the event if the sink has paused. It fails if the
  // sink cancels, and does not charge the budget.
  Status Emit(const Event& event);
  // Starts one of several pictures. With Options::all_pages it gets limits of
  // its own, and its warnings reach the sink however many came before.
  void BeginPicture(uint64_t offset);
  Status EndPicture(uint32_t page, uint64_t offset, uint64_t end_offset) {
    return Emit(PictureEnd{page, offset, end_offset, picture_damaged_});
  }
  // Calls OnHeader, and waits until the sink has settled its request.
  Task<Status> AskForRequest(const ImageInfo& info, Request& request);

  // Returns the sink's memory for a row, if it has any and may be asked.
  std::span<uint8_t> AskForRow(uint32_t index) {
    return sink_paused() ? std::span<uint8_t>() : sink_.PlaceRow(index);
  }

  // Starts a call into the decoder, and delivers held events until the sink
  // pauses again.
  Status BeginCall();
  bool sink_paused() const { return pacer_.sink_paused(); }
  // The request that the caller may still change, or null.
  Request* open_request() { return open_request_; }

  bool damaged() const { return damaged_; }
  uint64_t warning_count() const { return total_warnings_; }
  uint64_t warning_count(Code code) const {
    return warning_counts_[CodeIndex(code)];
  }

 private:
  Status Obey(Flow flow, uint64_t position);
  Status Deliver(const Warning& warning);

  Options options_;
  Sink& sink_;
  Budget budget_;
  EventQueue held_events_;
  Request* open_request_ = nullptr;
  bool damaged_ = false;
  bool picture_damaged_ = false;
  uint64_t total_warnings_ = 0;
  std::array<uint64_t, kCodeCount> warning_counts_ = {};
  std::array<uint8_t, kCodeCount> warnings_delivered_ = {};
  Pacer pacer_;
};

}  // namespace sluice

#endif  // DECODER_BASE_CONTEXT_H_
