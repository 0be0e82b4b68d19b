#include "decoder/container/spiff/payload.h"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "decoder/container/spiff/directory.h"
#include "decoder/output/input_color.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::spiff {
namespace {

Result<CodecId> CodecOf(const PayloadPlan& plan) {
  switch (plan.picture.compression) {
    case Compression::kNone:
      return CodecId::kUncompressed;
    case Compression::kMh:
      return CodecId::kMh;
    case Compression::kMr:
      return CodecId::kMr;
    case Compression::kMmr:
      return CodecId::kMmr;
    case Compression::kJbig:
      return CodecId::kJbig;
    case Compression::kJpeg:
      return CodecId::kJpeg;
    case Compression::kJpegLs:
      return Unsupported(
          Code::kSpiffCompression, plan.offset,
          {"the image data is JPEG-LS (T.87), which is not supported"});
  }
  return Unsupported(Code::kSpiffCompression, plan.offset,
                     {"SPIFF compression {} is unknown",
                      static_cast<uint64_t>(plan.picture.compression)});
}

// The text is null if the picture can be decoded.
Detail FindShapeFault(const ImageHeader& picture) {
  constexpr uint8_t kMostBits = 16;
  if (picture.width == 0) return {"the picture's width is zero"};
  if (picture.height == 0) return {"the picture's height is zero"};
  if (picture.components == 0) return {"the picture has no components"};
  if (picture.bits == 0 || picture.bits > kMostBits) {
    return {"a sample cannot have {} bits", picture.bits};
  }
  if (!IsBilevelCoding(picture.compression)) return {};
  if (picture.components != 1) {
    return {"bi-level data cannot have {} components", picture.components};
  }
  if (picture.bits == 1) return {};
  return {"bi-level data cannot have {} bits per sample", picture.bits};
}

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

}  // namespace

Task<Result<Owned<Payload>>> Payload::Open(Context& context,
                                           const PayloadPlan& plan) {
  context.budget().MarkPosition(plan.offset);
  SLUICE_CO_ASSIGN_OR_RETURN(const CodecId id, CodecOf(plan));
  SLUICE_CO_ASSIGN_OR_RETURN(
      Owned<Payload> payload,
      MakeOwned<Payload>(context.budget(), context, plan));
  SLUICE_CO_ASSIGN_OR_RETURN(payload->codec_,
                             OpenCodec(context, id, *payload, plan.offset));
  SLUICE_CO_RETURN_IF_ERROR(co_await payload->Begin());
  co_return std::move(payload);
}

Payload::Payload(Context& context, const PayloadPlan& plan)
    : context_(context),
      plan_(plan),
      metadata_(context),
      fax_(context, plan.picture.components,
           /*reports_fields=*/plan.directory != nullptr) {}

Task<Status> Payload::Begin() {
  const ImageHeader& picture = plan_.picture;
  if (is_jpeg()) {
    const Bytes tables = context_.options().jpeg_tables;
    if (!tables.empty())
      SLUICE_CO_RETURN_IF_ERROR(codec_->LoadTables({tables, 0}));
    co_return co_await codec_->Begin({});
  }
  if (const Detail fault = FindShapeFault(picture); fault.text != nullptr) {
    co_return Invalid(Code::kSpiffHeader, picture.offset, fault);
  }
  co_return co_await codec_->Begin(
      {.offset = plan_.offset,
       .size = {picture.width, picture.height},
       .components = picture.components,
       .precision = picture.bits,
       .other_data_offset =
           plan_.directory == nullptr
               ? 0
               : plan_.directory->indirect().FirstLocationAfter(plan_.offset),
       .padding_fault = Code::kSpiffRowPadding});
}

Task<Status> Payload::Finish(uint64_t end_offset) {
  SLUICE_CO_RETURN_IF_ERROR(co_await codec_->Finish(end_offset));
  const uint32_t height = output_ != nullptr ? output_->height() : 0;
  if (height == plan_.picture.height && height != 0) co_return Ok();
  co_return Disagree("SPIFF declares a height of {}, and the JPEG stream {}",
                     plan_.picture.height, height);
}

bool Payload::reports_restarts() const {
  return is_jpeg() && output_ != nullptr &&
         output_->demand().want != Want::kMetadata;
}

Status Payload::OnSegment(const Segment& segment) {
  SLUICE_RETURN_IF_ERROR(Report(segment));
  return segment.kind == SegmentKind::kMarker &&
                 plan_.picture.space == Space::kCieLab
             ? fax_.Read(segment)
             : Ok();
}

Status Payload::Report(const Segment& segment) {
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

Task<Result<FramePlan>> Payload::OnFrame(const ImageInfo& frame) {
  SLUICE_CO_RETURN_IF_ERROR(CheckFrame(frame));
  ImageInfo info = frame;
  Describe(plan_.picture, info);
  const LabEncoding& lab = fax_.Close();
  if (info.color_space == ColorSpace::kCieLab) info.lab = lab;
  const Sitings sitings = UnusualSitings(plan_.picture.registration, frame);
  // Whoever takes coefficients would site them as JFIF does.
  info.has_coefficients = frame.has_coefficients &&
                          std::ranges::none_of(sitings, [](const auto& siting) {
                            return siting.has_value();
                          });
  SLUICE_CO_RETURN_IF_ERROR(
      ApplyInputColor(context_.options(), plan_.picture.offset, info));
  SLUICE_CO_RETURN_IF_ERROR(metadata_.ReportProfile(info.color_space));
  SLUICE_CO_ASSIGN_OR_RETURN(
      output_, co_await Output::Begin(context_, info, info.has_coefficients));
  co_return FramePlan{output_.get(), output_->demand(), sitings};
}

Status Payload::OnScanEnd(const ScanInfo& scan) {
  SLUICE_RETURN_IF_ERROR(context_.Emit(scan));
  return plan_.directory == nullptr
             ? Ok()
             : plan_.directory->scan_index().OnScanEnd(scan);
}

Status Payload::OnRestart(uint64_t offset) {
  return plan_.directory == nullptr
             ? Ok()
             : plan_.directory->scan_index().OnRestart(offset);
}

Task<Status> Payload::OnFrameEnd() {
  SLUICE_CO_RETURN_IF_ERROR(co_await output_->End());
  if (plan_.picture.profile != Profile::kBilevelFax ||
      !codec_->traits().beyond_t85)
    co_return Ok();
  co_return context_.Deviation(
      Code::kSpiffProfile, plan_.offset,
      {"SPIFF profile 3 allows JBIG only as T.85 limits it"});
}

// The height waits for Finish, because a DNL segment may give it.
Status Payload::CheckFrame(const ImageInfo& frame) {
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
  // A thumbnail entry tells its components only through its color space.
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
  const char* fault =
      is_jpeg() ? FindProfileFault(frame, picture.profile) : nullptr;
  if (fault == nullptr) return Ok();
  return context_.Deviation(Code::kSpiffProfile, plan_.offset,
                            {fault, static_cast<uint64_t>(picture.profile)});
}

Status Payload::Disagree(const char* text, uint64_t declared, uint64_t real) {
  return context_.Deviation(Code::kSpiffHeaderMismatch, plan_.picture.offset,
                            {text, declared, real});
}

}  // namespace sluice::spiff
