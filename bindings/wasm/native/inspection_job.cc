// Runs `info` or `check`. The first pass reads the input as it comes. The host
// gives it only once, so further passes read a copy, if that fits in memory.

#include <algorithm>
#include <utility>
#include <vector>

#include "bindings/wasm/native/job.h"
#include "bindings/wasm/native/settings.h"
#include "report/file_check.h"
#include "report/file_info.h"

namespace sluice::wasm {
namespace {

// Leaves most of the address space to the decoder, whatever the limit is.
constexpr uint64_t kMostInputKept = uint64_t{1} << 30;
constexpr size_t kKeptBlockSize = 256 << 10;

class InspectionJob final : public Job {
 public:
  explicit InspectionJob(std::unique_ptr<report::Inspection> inspection)
      : inspection_(std::move(inspection)) {}

  size_t Push(std::span<const uint8_t> chunk) override {
    inspection_->Push(chunk);
    Keep(chunk.first(inspection_->taken()));
    return inspection_->taken();
  }

  void Finish() override { EndInput(); }

  void Resume() override {
    if (inspection_->paused()) {
      inspection_->Resume();
    } else if (phase_ == Phase::kReplaying) {
      Replay();
    } else {
      phase_ = inspection_->NextPass(size_) ? Phase::kReplaying : Phase::kDone;
      next_block_ = 0;
      unread_ = {};
    }
  }

  bool paused() const override {
    if (phase_ == Phase::kReading) return inspection_->paused();
    return phase_ != Phase::kDone;
  }
  bool wants_input() const override { return !inspection_->done(); }

  std::string Report() override { return inspection_->Json(""); }

 private:
  enum class Phase : uint8_t { kReading, kEndingPass, kReplaying, kDone };

  void EndInput() {
    phase_ = Phase::kEndingPass;
    inspection_->Finish();
  }

  void Keep(std::span<const uint8_t> chunk) {
    size_ += chunk.size();
    if (size_ > room_) {
      kept_.clear();
      return;
    }
    if (kept_.empty() || kept_.back().size() + chunk.size() > kKeptBlockSize) {
      kept_.emplace_back().reserve(kKeptBlockSize);
    }
    kept_.back().insert(kept_.back().end(), chunk.begin(), chunk.end());
  }

  void Replay() {
    if (size_ > room_) {
      inspection_->Fail(report::Failure::From(
          {StatusKind::kLimit,
           Code::kMemoryLimit,
           room_,
           {"the file is over the {} bytes that can be kept to check its "
            "pages and thumbnails",
            room_}}));
      return EndInput();
    }
    if (unread_.empty() && next_block_ < kept_.size())
      unread_ = kept_[next_block_++];
    if (unread_.empty() || !inspection_->Push(unread_)) return EndInput();
    unread_ = unread_.subspan(inspection_->taken());
  }

  std::unique_ptr<report::Inspection> inspection_;
  Phase phase_ = Phase::kReading;
  uint64_t room_ = std::min(ReadOptions().limits.max_memory, kMostInputKept);
  uint64_t size_ = 0;
  std::vector<std::vector<uint8_t>> kept_;
  // A further pass goes on with `unread_`, and then with this block.
  size_t next_block_ = 0;
  std::span<const uint8_t> unread_;
};

}  // namespace

std::unique_ptr<Job> MakeInfoJob() {
  const report::InfoOptions options = {
      .decode = ReadOptions(),
      .max_pixels_given = Setting("maxPixels").has_value(),
      .list_segments = Setting("segments").value_or(0) != 0};
  return std::make_unique<InspectionJob>(
      std::make_unique<report::FileInfo>(options));
}

std::unique_ptr<Job> MakeCheckJob() {
  using Scope = report::FileCheck::Scope;
  const bool one_part = Setting("page") || Setting("thumbnail");
  return std::make_unique<InspectionJob>(std::make_unique<report::FileCheck>(
      ReadOptions(), one_part ? Scope::kOnePart : Scope::kWholeFile));
}

}  // namespace sluice::wasm
