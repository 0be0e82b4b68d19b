#include <algorithm>
#include <vector>

#include "bindings/wasm/native/job.h"
#include "bindings/wasm/native/settings.h"
#include "report/file_check.h"

namespace sluice::wasm {
namespace {

using report::FileCheck;

// Leaves most of the address space to the decoder, whatever the limit is.
constexpr uint64_t kMostInputKept = uint64_t{1} << 30;
constexpr size_t kKeptBlockSize = 256 << 10;

FileCheck::Scope ReadScope() {
  return Setting("page") || Setting("thumbnail") ? FileCheck::Scope::kOnePart
                                                 : FileCheck::Scope::kWholeFile;
}

// The first pass runs as the input comes. Further ones read a copy of it.
class CheckJob final : public Job {
 public:
  bool Push(std::span<const uint8_t> chunk) override {
    Keep(chunk);
    return Feed(chunk);
  }

  std::string Finish() override {
    check_.pass_findings().Fail(check_.decoder().Finish());
    while (check_.NextPass(size_)) check_.pass_findings().Fail(Replay());
    return report::CheckJson("", check_.findings());
  }

 private:
  bool Feed(std::span<const uint8_t> chunk) {
    check_.pass_findings().Fail(check_.decoder().Push(chunk));
    return !check_.decoder().done();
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

  Status Replay() {
    if (size_ > room_) {
      return {StatusKind::kLimit,
              Code::kMemoryLimit,
              room_,
              {"the file is over the {} bytes that can be kept to check its "
               "pages and thumbnails",
               room_}};
    }
    for (const std::vector<uint8_t>& block : kept_) {
      if (!Feed(block)) break;
    }
    return check_.decoder().Finish();
  }

  Options options_ = ReadOptions();
  FileCheck check_{options_, ReadScope()};
  uint64_t room_ = std::min(options_.limits.max_memory, kMostInputKept);
  uint64_t size_ = 0;
  std::vector<std::vector<uint8_t>> kept_;
};

}  // namespace

std::unique_ptr<Job> MakeCheckJob() { return std::make_unique<CheckJob>(); }

}  // namespace sluice::wasm
