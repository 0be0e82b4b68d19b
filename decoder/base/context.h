// What every parser of one decode shares: options, budget and the way out.

#ifndef DECODER_BASE_CONTEXT_H_
#define DECODER_BASE_CONTEXT_H_

#include <array>
#include <cstdint>

#include "decoder/base/budget.h"
#include "decoder/base/code_table.h"
#include "decoder/base/result.h"
#include "sluice/options.h"
#include "sluice/sink.h"

namespace sluice {

class Context {
 public:
  Context(const Options& options, Sink& sink, size_t owner_size = 0);

  const Options& options() const { return options_; }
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

  // Each fails if the sink cancels. None charges the budget.
  Status Emit(const Segment& segment) {
    return CheckFlow(sink_.OnSegment(segment));
  }
  Status Emit(const Metadata& item) {
    return CheckFlow(sink_.OnMetadata(item));
  }
  Status Emit(const Field& field) { return CheckFlow(sink_.OnField(field)); }
  Status Emit(const ScanInfo& scan) { return CheckFlow(sink_.OnScanEnd(scan)); }
  Status Emit(const PageInfo& page) { return CheckFlow(sink_.OnPage(page)); }
  Status Emit(const ThumbnailInfo& thumbnail) {
    return CheckFlow(sink_.OnThumbnail(thumbnail));
  }

  // The output stage calls the sink itself: CheckFlow(sink().OnRows(rows)).
  Sink& sink() { return sink_; }
  Status CheckFlow(Flow flow) const;

  bool damaged() const { return damaged_; }
  uint64_t warning_count() const { return total_warnings_; }
  uint64_t warning_count(Code code) const {
    return warning_counts_[CodeIndex(code)];
  }

 private:
  Status Deliver(const Warning& warning);

  Options options_;
  Sink& sink_;
  Budget budget_;
  bool damaged_ = false;
  uint64_t total_warnings_ = 0;
  std::array<uint64_t, kCodeCount> warning_counts_ = {};
};

}  // namespace sluice

#endif  // DECODER_BASE_CONTEXT_H_
