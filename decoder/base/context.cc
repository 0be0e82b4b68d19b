#include "decoder/base/context.h"

namespace sluice {
namespace {

const char* SwitchedOffText(Feature feature) {
  switch (feature) {
    case Feature::kJpegContainer:
      return "JPEG files are switched off";
    case Feature::kSpiffContainer:
      return "SPIFF files are switched off";
    case Feature::kTiffContainer:
      return "TIFF files are switched off";
    case Feature::kProgressive:
      return "progressive JPEG is switched off";
    case Feature::kArithmetic:
      return "arithmetic coding is switched off";
    case Feature::kTwelveBit:
      return "12-bit JPEG is switched off";
    case Feature::kLossless:
      return "lossless JPEG is switched off";
    case Feature::kHierarchical:
      return "hierarchical JPEG is switched off";
    case Feature::kUncompressed:
      return "uncompressed data is switched off";
    case Feature::kFax:
      return "fax coding is switched off";
    case Feature::kJbig:
      return "JBIG is switched off";
  }
  return nullptr;
}

}  // namespace

Context::Context(const Options& options, Sink& sink, size_t owner_size)
    : options_(options),
      sink_(sink),
      budget_(options.limits, options.allocator, owner_size),
      held_events_(options.limits, options.allocator),
      pacer_(budget_, options.allocator) {
  // The decode ends with the thumbnail.
  if (options.thumbnail) options_.all_pages = false;
}

Status Context::Require(Feature feature, uint64_t offset) const {
  if (options_.features.Has(feature)) return Ok();
  return Unsupported(Code::kFeatureDisabled, offset,
                     {SwitchedOffText(feature)});
}

Status Context::Warn(Severity severity, const Status& fault) {
  if (options_.strict && severity != Severity::kNote) return fault;
  return Deliver(Warning(severity, fault));
}

Status Context::Habit(Code code, uint64_t offset, Detail detail) {
  if (options_.pedantic) return Deviation(code, offset, detail);
  return Deliver(Warning::Ordinary(Invalid(code, offset, detail)));
}

Status Context::Deliver(const Warning& warning) {
  if (warning.severity() == Severity::kDamage)
    damaged_ = picture_damaged_ = true;
  ++total_warnings_;
  ++warning_counts_[CodeIndex(warning.code())];
  uint8_t& delivered = warnings_delivered_[CodeIndex(warning.code())];
  if (delivered == kMaxWarningsPerCode) return Ok();
  ++delivered;
  return Emit(warning);
}

bool Context::CanRecoverFrom(const Status& status) const {
  return !options_.strict && (status.kind() == StatusKind::kInvalid ||
                              status.kind() == StatusKind::kUnsupported);
}

Status Context::Emit(const Event& event) {
  if (pacer_.sink_paused()) return held_events_.Add(event, budget_.position());
  return Obey(Dispatch(event, sink_), budget_.position());
}

void Context::BeginPicture(uint64_t offset) {
  budget_.MarkPosition(offset);
  if (!options_.all_pages) return;
  budget_.Renew(offset);
  picture_damaged_ = false;
  warnings_delivered_ = {};
}

Task<Status> Context::AskForRequest(const ImageInfo& info, Request& request) {
  // Held events come first.
  co_await pacer_.Checkpoint();
  SLUICE_CO_RETURN_IF_ERROR(
      Obey(sink_.OnHeader(info, request), budget_.position()));
  if (pacer_.sink_paused()) open_request_ = &request;
  co_await pacer_.Checkpoint();
  open_request_ = nullptr;
  co_return Ok();
}

Status Context::BeginCall() {
  pacer_.BeginCall(options_.work_per_call);
  while (!held_events_.empty() && !pacer_.sink_paused()) {
    const EventQueue::Entry held = held_events_.TakeFirst();
    SLUICE_RETURN_IF_ERROR(Obey(Dispatch(held.event, sink_), held.position));
  }
  return Ok();
}

Status Context::Obey(Flow flow, uint64_t position) {
  if (flow == Flow::kPause) {
    pacer_.PauseForSink();
  } else if (flow != Flow::kContinue) {
    return {StatusKind::kCancelled, Code::kCancelled, position};
  }
  return Ok();
}

}  // namespace sluice
