#include <limits>
#include <optional>
#include <utility>

#include "bindings/wasm/native/host.h"
#include "bindings/wasm/native/job.h"
#include "bindings/wasm/native/settings.h"
#include "decoder/output/held_picture.h"
#include "decoder/output/orientation.h"
#include "report/findings.h"
#include "report/json_writer.h"
#include "sluice/decoder.h"

namespace sluice::wasm {
namespace {

void SendRows(const Rows& rows) {
  for (uint32_t index = 0; index < rows.count; ++index) {
    const std::span<const uint8_t> row = rows.row(index);
    host::Row(rows.first + index, row.data(), row.size());
  }
}

// Rows go straight to the host, unless they must be turned upright. Then they
// are held here, and the host gets the whole picture for each preview and at
// the end.
class DecodeJob final : public Job, private Sink {
 public:
  bool Push(std::span<const uint8_t> chunk) override {
    findings_.Fail(decoder_.Push(chunk));
    return !decoder_.done();
  }

  void DrawPreview() override {
    findings_.Fail(decoder_.DrawPreview());
    findings_.Fail(SendUpright());
  }

  std::string Finish() override {
    findings_.Fail(decoder_.Finish());
    if (!findings_.failure()) findings_.Fail(SendUpright());
    findings_.CountRepeats(decoder_);
    report::JsonWriter json;
    json.Object([&] {
      json.Member("status", Name(findings_.verdict()));
      findings_.WriteJson(json);
    });
    return json.Take();
  }

 private:
  Flow OnHeader(const ImageInfo& info, Request& request) override {
    info_ = info;
    request = request_;
    if (Setting("orient") != 0 && info.orientation != Orientation::kUpright) {
      held_.emplace(unlimited_, info.orientation,
                    LayoutOf(info, request.format),
                    OutputSize(info, request).width);
    }
    return OnHeight(info.height);
  }

  Flow OnHeight(uint32_t height) override {
    info_.height = height;
    if (held_) {
      unsent_ = held_->row_count() > 0;
      return Flow::kContinue;
    }
    const Size size = OutputSize(info_, request_);
    host::Size(size.width, size.height,
               static_cast<uint32_t>(info_.orientation));
    return Flow::kContinue;
  }

  Flow OnRows(const Rows& rows) override {
    if (!held_) {
      SendRows(rows);
      return Flow::kContinue;
    }
    unsent_ = true;
    findings_.Fail(held_->Keep(rows));
    return findings_.failure() ? Flow::kCancel : Flow::kContinue;
  }

  Flow OnMetadata(const Metadata& metadata) override {
    if (metadata.kind == MetadataKind::kIccProfile && !has_profile_) {
      has_profile_ = true;
      host::Bytes(metadata.data.data(), metadata.data.size());
    }
    return Flow::kContinue;
  }

  Flow OnWarning(const Warning& warning) override {
    findings_.Add(warning);
    return Flow::kContinue;
  }

  Status SendUpright() {
    if (!held_ || !std::exchange(unsent_, false)) return Ok();
    Size stored = OutputSize(info_, request_);
    if (stored.height == 0) stored.height = held_->row_count();
    const Size size = UprightSize(stored, info_.orientation);
    host::Size(size.width, size.height,
               static_cast<uint32_t>(Orientation::kUpright));
    for (uint32_t y = 0; y < size.height;) {
      SLUICE_ASSIGN_OR_RETURN(const Rows rows,
                              held_->UprightRows(0, stored.height, y));
      SendRows(rows);
      y += rows.count;
    }
    return Ok();
  }

  Request request_ = ReadRequest();
  ImageInfo info_;
  bool has_profile_ = false;
  // The result does not count toward maxMemory.
  Budget unlimited_{{.max_memory = std::numeric_limits<uint64_t>::max()},
                    nullptr};
  std::optional<HeldPicture> held_;
  // Whether the held picture has changed since the host got it.
  bool unsent_ = false;
  report::Findings findings_;
  Decoder decoder_{ReadOptions(), *this};
};

}  // namespace

std::unique_ptr<Job> MakeDecodeJob() { return std::make_unique<DecodeJob>(); }

}  // namespace sluice::wasm
