// Counts the steps of one call into a job, to tell when it should pause.

#ifndef REWRITE_JOB_WORK_METER_H_
#define REWRITE_JOB_WORK_METER_H_

#include <cstdint>

namespace sluice::rewrite {

class WorkMeter {
 public:
  // Zero steps means that no call pauses.
  explicit WorkMeter(uint64_t steps_per_call) : allowed_(steps_per_call) {}

  void BeginCall() { spent_ = 0; }
  void Spend(uint64_t steps) { spent_ += steps; }
  bool used_up() const { return allowed_ != 0 && spent_ >= allowed_; }

  // A decoder does not count what its sink does. So it gets only a share of the
  // steps at a time, and the meter is read between the shares.
  uint64_t decoder_share() const {
    return allowed_ == 0 ? 0 : allowed_ / 8 + 1;
  }

 private:
  uint64_t allowed_;
  uint64_t spent_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JOB_WORK_METER_H_
