#include "decoder/file_parser.h"

namespace sluice {
namespace {

struct ContainerChoice {
  Feature feature;
  ParserMaker make;
};

ContainerChoice ChoiceFor(Container container) {
  if (container == Container::kSpiff) {
    return {Feature::kSpiffContainer, kLinkedFormats.spiff};
  }
  if (container == Container::kTiff) {
    return {Feature::kTiffContainer, kLinkedFormats.tiff};
  }
  return {Feature::kJpegContainer, kLinkedFormats.jfif};
}

}  // namespace

Task<Status> FileParser::Push(Bytes chunk) {
  // What fits is parsed first, as it would have been in smaller chunks.
  const uint64_t limit = context_.options().limits.max_input;
  ByteReader input(chunk, offset_);
  SLUICE_CO_RETURN_IF_ERROR(co_await Route(input.TakeUpTo(limit - offset_)));
  pacer().Spend(Pacer::kStepsPerInputByte * chunk.size());
  co_await pacer().Checkpoint();
  if (input.empty()) co_return Ok();
  co_return Status{StatusKind::kLimit,
                   Code::kInputLimit,
                   limit,
                   {"the file is over the input limit of {} bytes", limit}};
}

Task<Status> FileParser::Finish() {
  while (!container_) {
    if (!SkipPreamble()) SLUICE_CO_RETURN_IF_ERROR(co_await OpenContainer());
  }
  co_return co_await container_->Finish(offset_);
}

Task<Status> FileParser::Route(Bytes chunk) {
  ByteReader input(chunk, offset_);
  while (!container_) {
    const Bytes piece = input.TakeUpTo(kSniffSize - head().size());
    CopyTo(piece, std::span(head_).subspan(head().size()));
    offset_ = input.offset();
    if (head().size() < kSniffSize) co_return Ok();
    if (!SkipPreamble()) SLUICE_CO_RETURN_IF_ERROR(co_await OpenContainer());
  }
  offset_ += input.size();
  if (input.empty()) co_return Ok();
  co_return co_await container_->Push(input);
}

// Drops one piece of a preamble from the head, if there is one.
bool FileParser::SkipPreamble() {
  constexpr uint64_t kLongestPreamble = 4096;
  const size_t size =
      head_offset_ < kLongestPreamble ? PreambleSize(head()) : 0;
  CopyTo(head().subspan(size), std::span(head_));
  head_offset_ += size;
  return size != 0;
}

Task<Status> FileParser::OpenContainer() {
  SLUICE_ASSIGN_OR_RETURN(const Container container,
                          Sniff(head(), head_offset_));
  const ContainerChoice choice = ChoiceFor(container);
  SLUICE_RETURN_IF_ERROR(context_.Require(choice.feature, 0));
  if (choice.make == nullptr) {
    return Unsupported(
        Code::kFeatureDisabled, 0,
        {container == Container::kTiff ? "this build leaves out TIFF"
                                       : "this build leaves out SPIFF"});
  }
  SLUICE_ASSIGN_OR_RETURN(container_, choice.make(context_));
  if (head_offset_ != 0) {
    SLUICE_RETURN_IF_ERROR(context_.Emit(Segment{
        .kind = SegmentKind::kGap, .name = "junk", .size = head_offset_}));
    SLUICE_RETURN_IF_ERROR(
        context_.Deviation(Code::kExtraneousBytes, 0,
                           {"{} extraneous bytes before SOI", head_offset_}));
  }
  return container_->Push({head(), head_offset_});
}

}  // namespace sluice
