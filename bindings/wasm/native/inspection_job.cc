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

  bool Push(std::span<const uint8_t> chunk) override {
    Keep(chunk);
    return inspection_->Push(chunk);
  }

  std::string Finish() override {
    while (inspection_->NextPass(size_)) Replay();
    return inspection_->Json("");
  }

 private:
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
      return;
    }
    for (const std::vector<uint8_t>& block : kept_) {
      if (!inspection_->Push(block)) break;
    }
  }

  std::unique_ptr<report::Inspection> inspection_;
  uint64_t room_ = std::min(ReadOptions().limits.max_memory, kMostInputKept);
  uint64_t size_ = 0;
  std::vector<std::vector<uint8_t>> kept_;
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
