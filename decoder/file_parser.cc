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

Status FileParser::Push(Bytes chunk) {
  // What fits is parsed first, as it would have been in smaller chunks.
  const uint64_t limit = context_.options().limits.max_input;
  ByteReader input(chunk, offset_);
  SLUICE_RETURN_IF_ERROR(Route(input.TakeUpTo(limit - offset_)));
  if (input.empty()) return Ok();
  return {StatusKind::kLimit,
          Code::kInputLimit,
          limit,
          {"the file is over the input limit of {} bytes", limit}};
}

Status FileParser::Finish() {
  if (!container_) SLUICE_RETURN_IF_ERROR(OpenContainer());
  return container_->Finish(offset_);
}

Status FileParser::Route(Bytes chunk) {
  ByteReader input(chunk, offset_);
  if (!container_) {
    CopyTo(input.TakeUpTo(kSniffSize - offset_),
           std::span(head_).subspan(static_cast<size_t>(offset_)));
    offset_ = input.offset();
    if (offset_ < kSniffSize) return Ok();
    SLUICE_RETURN_IF_ERROR(OpenContainer());
  }
  offset_ += input.size();
  return input.empty() ? Ok() : container_->Push(input);
}

Status FileParser::OpenContainer() {
  const Bytes head = std::span(head_).first(static_cast<size_t>(offset_));
  SLUICE_ASSIGN_OR_RETURN(const Container container, Sniff(head));
  const ContainerChoice choice = ChoiceFor(container);
  SLUICE_RETURN_IF_ERROR(context_.Require(choice.feature, 0));
  if (choice.make == nullptr) {
    return Unsupported(Code::kFeatureDisabled, 0,
                       {"this build leaves out SPIFF and TIFF"});
  }
  SLUICE_ASSIGN_OR_RETURN(container_, choice.make(context_));
  return container_->Push({head, 0});
}

}  // namespace sluice
