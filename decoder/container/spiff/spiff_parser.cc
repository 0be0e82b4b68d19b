// A SPIFF file has four parts:
//
//   header | directory entries, end entry | image data | indirect data
//
// This parser gathers the header and each entry whole, and hands them to
// ReadHeader and Directory. After the end entry, all input goes to the body
// (body.h), which decodes the image data and keeps what entries point to.

#include "decoder/container/spiff/spiff_parser.h"

#include <cstdint>
#include <optional>
#include <utility>

#include "decoder/base/gatherer.h"
#include "decoder/container/spiff/body.h"
#include "decoder/container/spiff/directory.h"
#include "decoder/container/spiff/header.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice {
namespace spiff {
namespace {

constexpr uint16_t kEntryMarker = 0xFFE8;
// An entry's length counts itself and the tag.
constexpr uint64_t kEmptyEntryLength = kEntryHeaderSize - jpeg::kMarkerSize;
// Two more, so that a plain JPEG decoder skips the SOI that follows.
constexpr uint64_t kEndEntryLength = kEmptyEntryLength + jpeg::kMarkerSize;

// Cuts the header and the directory into their structures.
class SpiffParser final : public PushParser {
 public:
  explicit SpiffParser(Context& context) : context_(context) {}

  Pacer& pacer() { return context_.pacer(); }

  Status Init() { return Expect(State::kHeader, kHeaderSize); }

  Task<Status> Push(ByteReader input) override {
    while (body_ == nullptr) {
      if (gatherer_.Fill(input) == Progress::kNeedInput) co_return Ok();
      SLUICE_CO_RETURN_IF_ERROR(co_await Advance(gatherer_.reader()));
      co_await pacer().Checkpoint();
    }
    if (input.empty()) co_return Ok();
    co_return co_await body_->Push(input);
  }

  Task<Status> Finish(uint64_t end_offset) override {
    if (body_ != nullptr) return body_->Finish(end_offset);
    return Invalid(Code::kTruncated, end_offset,
                   {directory_ ? "the file ends inside the SPIFF directory"
                               : "the file ends inside the SPIFF header"});
  }

  Task<Status> DrawPreview() override {
    if (body_ == nullptr) return Ok();
    return body_->DrawPreview();
  }

 private:
  // What is being gathered.
  enum class State : uint8_t {
    kHeader,
    kHeaderExtension,
    kMarker,
    kLengthAndTag,
    kEntryData,
  };

  Status Expect(State state, uint64_t size) {
    state_ = state;
    const uint64_t offset = std::exchange(next_offset_, next_offset_ + size);
    return gatherer_.Expect(context_.budget(), size, offset);
  }

  Status ExpectEntry() {
    entry_offset_ = next_offset_;
    context_.budget().MarkPosition(entry_offset_);
    return Expect(State::kMarker, jpeg::kMarkerSize);
  }

  Task<Status> Advance(ByteReader bytes) {
    switch (state_) {
      case State::kHeader:
        return OnHeader(bytes);
      case State::kMarker:
        return OnMarker(bytes);
      case State::kLengthAndTag:
        return OnLengthAndTag(bytes);
      case State::kEntryData:
        SLUICE_RETURN_IF_ERROR(directory_->Read(tag_, bytes));
        break;
      case State::kHeaderExtension:
        break;
    }
    return ExpectEntry();
  }

  Status OnHeader(ByteReader bytes) {
    SLUICE_ASSIGN_OR_RETURN(const Header header, ReadHeader(context_, bytes));
    directory_.emplace(context_, header.picture);
    return Expect(State::kHeaderExtension, header.extension_size);
  }

  Task<Status> OnMarker(ByteReader bytes) {
    const uint16_t marker = ByteReader(bytes).U16();
    if (marker == kEntryMarker)
      co_return Expect(State::kLengthAndTag, kEmptyEntryLength);
    // A JPEG stream shows where it starts, so the picture need not be lost.
    const Status fault =
        Invalid(Code::kSpiffEndEntry, entry_offset_,
                {"the SPIFF directory stops without its end entry"});
    if (marker >> 8 != 0xFF ||
        directory_->picture().compression < Compression::kJpeg) {
      co_return fault;
    }
    SLUICE_CO_RETURN_IF_ERROR(context_.Warn(Severity::kDeviation, fault));
    SLUICE_CO_ASSIGN_OR_RETURN(
        body_, co_await OpenBody(context_, *directory_, entry_offset_,
                                 (marker & 0xFF) == jpeg::kSoi
                                     ? DataStart::kAtSoi
                                     : DataStart::kAtOtherMarker));
    co_return co_await body_->Push(bytes);
  }

  Task<Status> OnLengthAndTag(ByteReader bytes) {
    const uint16_t length = bytes.U16();
    tag_ = Tag{bytes.U32()};
    if (tag_ == Tag::kEnd) return OnEndEntry(length);
    if (length < kEmptyEntryLength) {
      return Invalid(
          Code::kSpiffDirectory, entry_offset_,
          {"a SPIFF entry's length of {} leaves no room for its tag", length});
    }
    SLUICE_RETURN_IF_ERROR(
        context_.budget().ChargeMetadata(jpeg::kMarkerSize + length));
    return Expect(State::kEntryData, length - kEmptyEntryLength);
  }

  Task<Status> OnEndEntry(uint16_t length) {
    SLUICE_CO_RETURN_IF_ERROR(context_.Emit(
        Segment{SegmentKind::kEntry, static_cast<uint32_t>(tag_),
                KindOf(tag_).name, entry_offset_, kEntryHeaderSize}));
    if (length != kEndEntryLength) {
      SLUICE_CO_RETURN_IF_ERROR(context_.Deviation(
          Code::kSpiffEndEntry, entry_offset_,
          {"the SPIFF end entry's length is {}, not 8", length}));
    }
    SLUICE_CO_ASSIGN_OR_RETURN(
        body_, co_await OpenBody(context_, *directory_, next_offset_,
                                 DataStart::kAfterEndEntry));
    co_return Ok();
  }

  Context& context_;
  State state_ = State::kHeader;
  Gatherer gatherer_;
  // Just past what is being gathered.
  uint64_t next_offset_ = 0;
  uint64_t entry_offset_ = 0;
  Tag tag_ = Tag::kEnd;
  std::optional<Directory> directory_;
  Owned<PushParser> body_;
};

}  // namespace
}  // namespace spiff

Result<Owned<PushParser>> MakeSpiffParser(Context& context) {
  if (context.options().page != 0) {
    return Invalid(Code::kNoSuchPage, 0,
                   {"there is no page {}: a SPIFF file has only page 0",
                    context.options().page});
  }
  SLUICE_ASSIGN_OR_RETURN(
      Owned<spiff::SpiffParser> parser,
      MakeOwned<spiff::SpiffParser>(context.budget(), context));
  SLUICE_RETURN_IF_ERROR(parser->Init());
  return Owned<PushParser>(std::move(parser));
}

}  // namespace sluice
