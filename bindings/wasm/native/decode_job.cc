#include "bindings/wasm/native/host.h"
#include "bindings/wasm/native/job.h"
#include "bindings/wasm/native/settings.h"
#include "report/findings.h"
#include "report/json_writer.h"
#include "sluice/decoder.h"

namespace sluice::wasm {
namespace {

// Rows go straight to the host, so the picture takes no memory here.
class DecodeJob final : public Job, private Sink {
 public:
  bool Push(std::span<const uint8_t> chunk) override {
    findings_.Fail(decoder_.Push(chunk));
    return !decoder_.done();
  }

  void DrawPreview() override { findings_.Fail(decoder_.DrawPreview()); }

  std::string Finish() override {
    findings_.Fail(decoder_.Finish());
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
    return OnHeight(info.height);
  }

  Flow OnHeight(uint32_t height) override {
    info_.height = height;
    const Size size = OutputSize(info_, request_);
    host::Size(size.width, height != 0 ? size.height : 0,
               static_cast<uint32_t>(info_.orientation));
    return Flow::kContinue;
  }

  Flow OnRows(const Rows& rows) override {
    for (uint32_t index = 0; index < rows.count; ++index) {
      const std::span<const uint8_t> row = rows.row(index);
      host::Row(rows.first + index, row.data(), row.size());
    }
    return Flow::kContinue;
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

  Request request_ = ReadRequest();
  ImageInfo info_;
  bool has_profile_ = false;
  report::Findings findings_;
  Decoder decoder_{ReadOptions(), *this};
};

}  // namespace

std::unique_ptr<Job> MakeDecodeJob() { return std::make_unique<DecodeJob>(); }

}  // namespace sluice::wasm
