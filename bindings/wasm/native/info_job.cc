#include <limits>

#include "bindings/wasm/native/job.h"
#include "bindings/wasm/native/settings.h"
#include "report/description.h"
#include "sluice/decoder.h"

namespace sluice::wasm {
namespace {

// No pixels are made, so their number matters only if the host says so.
Options ReadInfoOptions() {
  Options options = ReadOptions();
  options.limits.max_pixels =
      Setting("maxPixels").value_or(std::numeric_limits<uint64_t>::max());
  return options;
}

class InfoJob final : public Job {
 public:
  bool Push(std::span<const uint8_t> chunk) override {
    description_.findings.Fail(decoder_.Push(chunk));
    return !decoder_.done();
  }

  std::string Finish() override {
    description_.findings.Fail(decoder_.Finish());
    description_.findings.CountRepeats(decoder_);
    return report::InfoJson("", description_);
  }

 private:
  report::Description description_;
  report::DescriptionSink sink_{description_,
                                Setting("segments").value_or(0) != 0};
  Decoder decoder_{ReadInfoOptions(), sink_};
};

}  // namespace

std::unique_ptr<Job> MakeInfoJob() { return std::make_unique<InfoJob>(); }

}  // namespace sluice::wasm
