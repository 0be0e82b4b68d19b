#include "decoder/file_parser.h"

#include <string_view>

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

bool IsHeaderText(char byte) {
  return (byte >= ' ' && byte <= '~') || byte == '\t' || byte == '\r' ||
         byte == '\n';
}

}  // namespace

Task<Status> FileParser::Push(Bytes chunk) {
  // What fits is parsed first, as it would have been in smaller chunks.
  const uint64_t limit = context_.options().limits.max_input;
  ByteReader input(chunk, offset_);
  if (!plays_stream_)
    SLUICE_CO_RETURN_IF_ERROR(co_await Route(input.TakeUpTo(limit - offset_)));
  if (plays_stream_)
    SLUICE_CO_RETURN_IF_ERROR(co_await Route(input.Take(input.size())));
  pacer().Spend(Pacer::kStepsPerInputByte * chunk.size());
  co_await pacer().Checkpoint();
  if (input.empty()) co_return Ok();
  co_return Status{StatusKind::kLimit,
                   Code::kInputLimit,
                   limit,
                   {"the file is over the input limit of {} bytes", limit}};
}

size_t FileParser::BufferCodedData(Bytes chunk) {
  // Near the input limit, Push has to see where it falls.
  const uint64_t limit = context_.options().limits.max_input;
  if (!container_ || plays_stream_ || chunk.size() >= limit - offset_) return 0;
  ByteReader input(chunk, offset_);
  container_->BufferCodedData(input);
  const size_t taken = chunk.size() - input.size();
  offset_ += taken;
  pacer().Spend(Pacer::kStepsPerInputByte * taken);
  return taken;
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
  if (head_offset_ >= kLongestPreamble) return false;
  const std::string_view text = AsText(head());
  if (text.starts_with("--") && preamble_ == Preamble::kStrayBytes)
    preamble_ = Preamble::kInHeaderLine;
  size_t size = 0;
  if (preamble_ == Preamble::kStrayBytes) {
    size = PreambleSize(head());
  } else if (!text.empty() && IsHeaderText(text[0])) {
    size = 1;
    preamble_ =
        text[0] == '\n' ? Preamble::kAfterHeaderLine : Preamble::kInHeaderLine;
  }
  CopyTo(head().subspan(size), std::span(head_));
  head_offset_ += size;
  return size != 0;
}

Result<Container> FileParser::ChooseContainer() const {
  const Result<Container> sniffed = preamble_ == Preamble::kInHeaderLine
                                        ? Invalid(Code::kUnknownFormat, 0)
                                        : Sniff(head(), head_offset_);
  // A live stream may be joined in the middle of a frame.
  if (context_.options().all_pages &&
      sniffed.status().code() == Code::kUnknownFormat) {
    return Container::kJpeg;
  }
  return sniffed;
}

Status FileParser::ReportPreamble() {
  if (head_offset_ == 0) return Ok();
  SLUICE_RETURN_IF_ERROR(context_.Emit(Segment{
      .kind = SegmentKind::kGap, .name = "junk", .size = head_offset_}));
  if (preamble_ == Preamble::kAfterHeaderLine) {
    return context_.Habit(Code::kExtraneousBytes, 0,
                          {"a multipart header stands before SOI"});
  }
  return context_.Deviation(Code::kExtraneousBytes, 0,
                            {"{} extraneous bytes before SOI", head_offset_});
}

Task<Status> FileParser::OpenContainer() {
  SLUICE_ASSIGN_OR_RETURN(const Container container, ChooseContainer());
  const ContainerChoice choice = ChoiceFor(container);
  SLUICE_RETURN_IF_ERROR(context_.Require(choice.feature, 0));
  if (choice.make == nullptr) {
    return Unsupported(
        Code::kFeatureDisabled, 0,
        {container == Container::kTiff ? "this build leaves out TIFF"
                                       : "this build leaves out SPIFF"});
  }
  SLUICE_ASSIGN_OR_RETURN(container_, choice.make(context_));
  plays_stream_ = context_.options().all_pages && container == Container::kJpeg;
  SLUICE_RETURN_IF_ERROR(ReportPreamble());
  return container_->Push({head(), head_offset_});
}

}  // namespace sluice
