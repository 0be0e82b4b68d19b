// JPEG data, by any process. Where the frame and the header disagree on size or
// depth, the frame is believed.

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "decoder/codec/jpeg/stream_decoder.h"
#include "decoder/container/spiff/directory.h"
#include "decoder/container/spiff/fax_segments.h"
#include "decoder/container/spiff/jpeg_metadata.h"
#include "decoder/container/spiff/payload.h"
#include "decoder/output/output.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::spiff {
namespace {

using Sitings = std::array<std::optional<Siting>, 4>;

// Leaves out a registration that only spells out JFIF's, so that such files get
// the pixels that other decoders give.
Sitings UnusualSitings(const Sitings& registration, const ImageInfo& frame) {
  const auto components =
      std::span(frame.components).first(frame.component_count);
  const int across =
      std::ranges::max(components, {}, &ComponentInfo::horizontal).horizontal;
  const int down =
      std::ranges::max(components, {}, &ComponentInfo::vertical).vertical;
  Sitings sitings = {};
  for (size_t c = 0; c < std::min(sitings.size(), components.size()); ++c) {
    const std::optional<Siting>& siting = registration[c];
    if (siting && ((siting->right + 1) * components[c].horizontal != across ||
                   (siting->down + 1) * components[c].vertical != down)) {
      sitings[c] = siting;
    }
  }
  return sitings;
}

// Null if there is none.
const char* FindProfileFault(const ImageInfo& frame, Profile profile) {
  if (profile != Profile::kBase && profile != Profile::kProgressive)
    return nullptr;
  if (frame.hierarchical) return "SPIFF profile {} allows no hierarchical JPEG";
  if (frame.arithmetic) return "SPIFF profile {} allows no arithmetic coding";
  if (frame.coding == Coding::kLossless) {
    return "SPIFF profile {} allows no lossless JPEG";
  }
  if (frame.precision != 8) return "SPIFF profile {} allows no 12-bit JPEG";
  if (frame.coding == Coding::kProgressive) {
    return profile == Profile::kBase
               ? "SPIFF profile {} allows no progressive JPEG"
               : nullptr;
  }
  if (frame.coding != Coding::kBaseline) {
    return "SPIFF profile {} allows no extended sequential JPEG";
  }
  return frame.multi_scan
             ? "SPIFF profile {} needs baseline JPEG in one interleaved scan"
             : nullptr;
}

class JpegPayload final : public Payload, public jpeg::StreamClient {
 public:
  JpegPayload(Context& context, const PayloadPlan& plan)
      : context_(context),
        plan_(plan),
        metadata_(context),
        fax_(context, plan.picture.components,
             /*reports_fields=*/plan.directory != nullptr) {}

  Status Init() {
    SLUICE_ASSIGN_OR_RETURN(stream_,
                            jpeg::StreamDecoder::Make(context_, *this));
    const Bytes tables = context_.options().jpeg_tables;
    return tables.empty() ? Ok() : stream_->LoadTables({tables, 0});
  }

  Status Push(ByteReader input) override { return stream_->Push(input); }
  Status DrawPreview() override { return stream_->DrawPreview(); }

  Status Finish(uint64_t end_offset) override {
    SLUICE_RETURN_IF_ERROR(stream_->Finish(end_offset));
    SLUICE_RETURN_IF_ERROR(OnFrameEnd());
    const uint32_t height = output_ != nullptr ? output_->height() : 0;
    if (height == plan_.picture.height && height != 0) return Ok();
    return Disagree("SPIFF declares a height of {}, and the JPEG stream {}",
                    plan_.picture.height, height);
  }

  std::optional<uint64_t> end_offset() const override {
    return stream_->ended() ? std::optional(stream_->end_offset())
                            : std::nullopt;
  }

  bool reports_restarts() const override {
    return output_ != nullptr && output_->demand().want != Want::kMetadata;
  }

 private:
  Status OnSegment(const Segment& segment) override {
    SLUICE_RETURN_IF_ERROR(Report(segment));
    return segment.kind == SegmentKind::kMarker &&
                   plan_.picture.space == Space::kCieLab
               ? fax_.Read(segment)
               : Ok();
  }

  Status Report(const Segment& segment) {
    // The header stands for an SOI that is borrowed from it, and the directory
    // says what the trailer is.
    if (plan_.directory == nullptr || segment.offset < plan_.offset ||
        segment.kind == SegmentKind::kTrailer) {
      return Ok();
    }
    SLUICE_RETURN_IF_ERROR(context_.Emit(segment));
    if (segment.kind != SegmentKind::kMarker) return Ok();
    ScanIndex& index = plan_.directory->scan_index();
    // An EOI before the frame ends only a stream of tables.
    if (segment.tag == jpeg::kEoi && output_ != nullptr && index.needs_tail()) {
      plan_.directory->store().KeepAllFrom(segment.offset + segment.size);
    }
    index.OnMarker(segment);
    return metadata_.Read(segment);
  }

  Result<jpeg::FramePlan> OnFrame(const ImageInfo& frame) override {
    SLUICE_RETURN_IF_ERROR(CheckFrame(frame));
    ImageInfo info = frame;
    Describe(plan_.picture, info);
    const LabEncoding& lab = fax_.Close();
    if (info.color_space == ColorSpace::kCieLab) info.lab = lab;
    const Sitings sitings = UnusualSitings(plan_.picture.registration, frame);
    // Whoever takes coefficients would site them as JFIF does.
    info.has_coefficients =
        frame.has_coefficients &&
        std::ranges::none_of(
            sitings, [](const auto& siting) { return siting.has_value(); });
    SLUICE_RETURN_IF_ERROR(metadata_.ReportProfile(info.color_space));
    SLUICE_ASSIGN_OR_RETURN(
        output_, Output::Begin(context_, info, info.has_coefficients));
    output_open_ = true;
    return jpeg::FramePlan{output_.get(), output_->demand(), sitings};
  }

  Status OnScanEnd(const ScanInfo& scan) override {
    SLUICE_RETURN_IF_ERROR(context_.Emit(scan));
    return plan_.directory == nullptr
               ? Ok()
               : plan_.directory->scan_index().OnScanEnd(scan);
  }

  Status OnRestart(uint64_t offset) override {
    return plan_.directory == nullptr
               ? Ok()
               : plan_.directory->scan_index().OnRestart(offset);
  }

  Status OnFrameEnd() override {
    return std::exchange(output_open_, false) ? output_->End() : Ok();
  }

  // The height waits for Finish, because a DNL segment may give it.
  Status CheckFrame(const ImageInfo& frame) {
    const ImageHeader& picture = plan_.picture;
    if (plan_.guessed &&
        (frame.width != picture.width ||
         (frame.height != 0 && frame.height != picture.height))) {
      return Invalid(Code::kEmbeddedPicture, plan_.offset);
    }
    if (frame.width != picture.width) {
      SLUICE_RETURN_IF_ERROR(
          Disagree("SPIFF declares a width of {}, and the JPEG stream {}",
                   picture.width, frame.width));
    }
    // A thumbnail entry tells its components only through its colour space.
    const bool declared =
        plan_.directory != nullptr || ComponentsOf(picture.space) != 0;
    if (declared && frame.component_count != picture.components) {
      SLUICE_RETURN_IF_ERROR(
          Disagree("SPIFF declares {} components, and the JPEG stream {}",
                   picture.components, frame.component_count));
    }
    if (frame.precision != picture.bits) {
      SLUICE_RETURN_IF_ERROR(
          Disagree("SPIFF declares {} bits per sample, and the JPEG stream {}",
                   picture.bits, frame.precision));
    }
    const char* fault = FindProfileFault(frame, picture.profile);
    if (fault == nullptr) return Ok();
    return context_.Deviation(Code::kSpiffProfile, plan_.offset,
                              {fault, static_cast<uint64_t>(picture.profile)});
  }

  Status Disagree(const char* text, uint64_t declared, uint64_t real) {
    return context_.Deviation(Code::kSpiffHeaderMismatch, plan_.picture.offset,
                              {text, declared, real});
  }

  Context& context_;
  PayloadPlan plan_;
  JpegMetadata metadata_;
  FaxSegments fax_;

  bool output_open_ = false;
  Owned<Output> output_;
  Owned<jpeg::StreamDecoder> stream_;
};

}  // namespace

Result<Owned<Payload>> OpenJpegPayload(Context& context,
                                       const PayloadPlan& plan) {
  SLUICE_ASSIGN_OR_RETURN(
      Owned<JpegPayload> payload,
      MakeOwned<JpegPayload>(context.budget(), context, plan));
  SLUICE_RETURN_IF_ERROR(payload->Init());
  return Owned<Payload>(std::move(payload));
}

}  // namespace sluice::spiff
