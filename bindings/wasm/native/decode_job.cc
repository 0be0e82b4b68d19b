#include <limits>
#include <optional>
#include <string>
#include <utility>

#include "bindings/wasm/native/host.h"
#include "bindings/wasm/native/job.h"
#include "bindings/wasm/native/settings.h"
#include "bindings/wasm/native/view.h"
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

// The code is the one that the command gives for --crop.
report::Failure RegionOutside(Size picture) {
  const auto text = [](uint32_t side) {
    return side == 0 ? "?" : std::to_string(side);
  };
  return {.code = "bad-crop",
          .message = "the region lies outside the picture, which is " +
                     text(picture.width) + " x " + text(picture.height),
          .offset = 0};
}

// Rows go straight to the host, unless they must be turned upright. Then they
// are held here, and the host gets the whole picture for each preview and at
// the end, one batch of rows in each call.
class DecodeJob final : public Job, private Sink {
 public:
  size_t Push(std::span<const uint8_t> chunk) override {
    findings_.Fail(decoder_.Push(chunk));
    return decoder_.taken();
  }

  void DrawPreview() override {
    findings_.Fail(decoder_.DrawPreview());
    phase_ = Phase::kDrawing;
  }

  void Finish() override {
    findings_.Fail(decoder_.Finish());
    phase_ = Phase::kDrawing;
  }

  void Resume() override {
    if (decoder_.paused()) {
      findings_.Fail(decoder_.Resume());
    } else if (phase_ == Phase::kDrawing) {
      BeginUpright();
    } else {
      findings_.Fail(SendUprightRows());
    }
  }

  bool paused() const override {
    return !findings_.failure() &&
           (decoder_.paused() || phase_ != Phase::kReading);
  }
  bool wants_input() const override {
    return !findings_.failure() && !decoder_.done();
  }

  std::string Report() override {
    findings_.CountRepeats(decoder_);
    report::JsonWriter json;
    json.Object([&] {
      json.Member("status", Name(findings_.verdict()));
      findings_.WriteJson(json);
    });
    return json.Take();
  }

 private:
  enum class Phase : uint8_t {
    kReading,
    kDrawing,  // The decoder delivers a preview, or its last rows.
    kSendingUpright,
  };

  Flow OnHeader(const ImageInfo& info, Request& request) override {
    const View& view = view_.emplace(info);
    request = view.request();
    if (view.turn() != Orientation::kUpright) {
      held_.emplace(unlimited_, view.turn(), LayoutOf(info, request.format),
                    OutputSize(info, request).width);
    }
    return TakeHeight(view);
  }

  Flow OnHeight(uint32_t height) override {
    if (!view_) return Flow::kContinue;
    view_->SetHeight(height);
    return TakeHeight(*view_);
  }

  Flow TakeHeight(const View& view) {
    const std::optional<Region> shown = view.Shown();
    if (!shown) {
      findings_.Fail(RegionOutside(view.upright_size()));
      return Flow::kCancel;
    }
    if (held_) {
      unsent_ = held_->row_count() > 0;
    } else {
      host::Size(shown->width, view.knows_height() ? shown->height : 0,
                 static_cast<uint32_t>(view.remaining_turn()));
    }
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

  void BeginUpright() {
    phase_ = Phase::kReading;
    if (!view_ || !held_ || !std::exchange(unsent_, false)) return;
    const std::optional<Region> shown = view_->Shown(held_->row_count());
    if (!shown) return;
    const Size size = UprightSize({shown->width, shown->height}, view_->turn());
    host::Size(size.width, size.height,
               static_cast<uint32_t>(Orientation::kUpright));
    sending_ = {.stored = *shown, .row_count = size.height};
    phase_ = Phase::kSendingUpright;
  }

  Status SendUprightRows() {
    SLUICE_CHECK(held_.has_value());
    SLUICE_ASSIGN_OR_RETURN(
        const Rows rows,
        held_->UprightRows(sending_.stored.y, sending_.stored.height,
                           sending_.next_row));
    SendRows(rows);
    sending_.next_row += rows.count;
    if (sending_.next_row == sending_.row_count) phase_ = Phase::kReading;
    return Ok();
  }

  struct Sending {
    Region stored = {};
    // These count upright rows.
    uint32_t row_count = 0;
    uint32_t next_row = 0;
  };

  Phase phase_ = Phase::kReading;
  std::optional<View> view_;
  Sending sending_;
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
