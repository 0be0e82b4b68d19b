#include "rewrite/container/spiff_directory.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/spiff_codes.h"
#include "rewrite/container/siting.h"
#include "rewrite/container/spiff_space.h"
#include "rewrite/jpeg/syntax.h"

namespace sluice::rewrite {
namespace {

using spiff::Tag;

// The tags are indexed by TextRole.
constexpr std::array kTextTags = {Tag::kDescription, Tag::kTitle,
                                  Tag::kCreator,     Tag::kCopyright,
                                  Tag::kVersion,     Tag::kContact};

// An entry holds at most so many bytes after its tag, padding included.
constexpr uint64_t kMaxEntryData = (jpeg::kMaxSegmentPayload - 4) / 4 * 4;

// The sizes of an item's fields, and of the data that may stand elsewhere.
struct ItemSize {
  bool direct() const { return fields + data <= kMaxEntryData; }

  uint64_t fields = 0;
  uint64_t data = 0;
};

class NullWriter final : public ByteWriter {
  Status Take(Bytes /*bytes*/) override { return Ok(); }
};

bool IsContinuation(uint8_t byte) { return (byte & 0xC0) == 0x80; }

// ISO 8859-1 has U+00A0 to U+00FF, which in UTF-8 are C2 A0 to C3 BF.
bool FitsLatin1(Bytes utf8) {
  uint8_t previous = 0;
  for (const uint8_t byte : utf8) {
    if (byte > 0xC3 || (previous == 0xC2 && byte < 0xA0)) return false;
    previous = byte;
  }
  return true;
}

ItemSize SizeOf(const Text& text) {
  const Bytes utf8 = text.utf8.span();
  uint64_t size = utf8.size() + 1;
  if (FitsLatin1(utf8)) {
    size -= static_cast<uint64_t>(std::ranges::count_if(utf8, IsContinuation));
  }
  return {5 + (text.role == TextRole::kContact ? text.contact.size() : 0),
          size};
}

ItemSize SizeOf(const CodedImage& thumbnail) {
  return {4 + SpiffThumbnailFields().size(), thumbnail.stored_size()};
}

// UTF-8 is the one form of ISO 10646 that a single zero byte can end.
void WriteString(const Text& text, ByteWriter& out) {
  const Bytes utf8 = text.utf8.span();
  if (FitsLatin1(utf8)) {
    for (size_t i = 0; i < utf8.size(); ++i) {
      const uint8_t byte = utf8[i];
      if (byte < 0x80) out.U8(byte);
      if (IsContinuation(byte)) out.U8((utf8[i - 1] & 3) << 6 | (byte & 0x3F));
    }
  } else {
    out.Write(utf8);
  }
  out.U8(0);
}

// A SPIFF source keeps its own entry, or its lack of one. To the standard no
// entry means co-sited, so the centered siting of other sources is spelled out.
std::optional<Registration> RegistrationToState(const CodedImage& picture) {
  if (picture.info.container == Container::kSpiff) return picture.registration;
  if (picture.registration) return picture.registration;
  const auto centered = CenteredRegistration(picture.info);
  return centered == Registration{} ? std::nullopt : centered;
}

class EntryWriter {
 public:
  EntryWriter(uint64_t indirect_offset, ByteWriter& out)
      : indirect_offset_(indirect_offset), out_(&out) {}

  void WriteAll(const Contents& contents) {
    const CodedImage& picture = *contents.picture;
    if (const auto registration = RegistrationToState(picture)) {
      WritePlain(Tag::kRegistration,
                 std::span(*registration).first(picture.info.component_count));
    }
    WriteOrientation(picture.info.orientation);
    for (const SpiffEntry& entry : contents.spiff_entries) {
      WritePlain(Tag{entry.tag}, entry.data.span());
    }
    for (const auto& thumbnail : contents.thumbnails) {
      WriteThumbnail(*thumbnail);
    }
    for (const Text& text : contents.texts) WriteText(text);
    // This length takes in the SOI, so that a plain decoder skips it.
    BeginSegment(jpeg::kApp8, 6, *out_);
    out_->U32(static_cast<uint32_t>(Tag::kEnd));
  }

  uint64_t indirect_offset() const { return indirect_offset_; }
  bool wrote_orientation() const { return wrote_orientation_; }

 private:
  // Follow the data with Align(4): every entry starts at a multiple of four.
  void Begin(Tag tag, uint64_t size) {
    wrote_orientation_ = wrote_orientation_ || tag == Tag::kOrientation;
    BeginSegment(jpeg::kApp8, 4 + CeilDiv(size, 4) * 4, *out_);
    out_->U32(static_cast<uint32_t>(tag));
  }

  // Returns the item's location, which is zero if it is direct.
  uint64_t BeginItem(Tag tag, ItemSize size) {
    Begin(tag, size.fields + (size.direct() ? size.data : 0));
    if (size.direct()) return 0;
    const uint64_t location = indirect_offset_;
    indirect_offset_ += CeilDiv(size.data, 4) * 4;
    return location;
  }

  void WritePlain(Tag tag, Bytes data) {
    Begin(tag, data.size());
    out_->Write(data);
    out_->Align(4);
  }

  void WriteOrientation(Orientation orientation) {
    // For each Orientation, this gives the clockwise quarter turns, then
    // whether to mirror.
    constexpr std::array<std::array<uint8_t, 2>, 8> kSteps = {
        {{0, 0}, {0, 1}, {2, 0}, {2, 1}, {1, 1}, {1, 0}, {3, 1}, {3, 0}}};
    if (orientation == Orientation::kUpright) return;
    WritePlain(Tag::kOrientation, kSteps[static_cast<size_t>(orientation) - 1]);
  }

  void WriteThumbnail(const CodedImage& thumbnail) {
    const ItemSize size = SizeOf(thumbnail);
    out_->U32(BeginItem(Tag::kThumbnail, size));
    if (thumbnail.spiff_fields) {
      out_->Write(*thumbnail.spiff_fields);
    } else {
      const ImageInfo& info = thumbnail.info;
      out_->U16(info.height);
      out_->U16(info.width);
      out_->U8(static_cast<uint8_t>(
          FindSpiffSpace(info).value_or(SpiffSpace()).code));
      out_->U8(info.precision);
      out_->U8(static_cast<uint8_t>(thumbnail.is_jpeg()
                                        ? spiff::Compression::kJpeg
                                        : spiff::Compression::kNone));
      out_->U8(0);
    }
    if (size.direct()) thumbnail.Write(*out_);
    out_->Align(4);
  }

  void WriteText(const Text& text) {
    constexpr uint8_t kLatin1 = 1;
    constexpr uint8_t kIso10646 = 255;
    const ItemSize size = SizeOf(text);
    const uint64_t location =
        BeginItem(kTextTags[static_cast<size_t>(text.role)], size);
    if (text.role == TextRole::kContact) out_->Write(text.contact);
    out_->U32(location);
    out_->U8(FitsLatin1(text.utf8.span()) ? kLatin1 : kIso10646);
    if (size.direct()) WriteString(text, *out_);
    out_->Align(4);
  }

  uint64_t indirect_offset_;
  ByteWriter* out_;
  bool wrote_orientation_ = false;
};

}  // namespace

SpiffDirectoryPlan PlanSpiffDirectory(const Contents& contents) {
  NullWriter nowhere;
  EntryWriter entries(0, nowhere);
  entries.WriteAll(contents);
  return {nowhere.size(), entries.indirect_offset(),
          entries.wrote_orientation()};
}

void WriteSpiffDirectory(const Contents& contents, uint64_t indirect_offset,
                         ByteWriter& out) {
  EntryWriter(indirect_offset, out).WriteAll(contents);
}

void WriteSpiffIndirectData(const Contents& contents, ByteWriter& out) {
  for (const auto& thumbnail : contents.thumbnails) {
    if (SizeOf(*thumbnail).direct()) continue;
    out.Align(4);
    thumbnail->Write(out);
  }
  for (const Text& text : contents.texts) {
    if (SizeOf(text).direct()) continue;
    out.Align(4);
    WriteString(text, out);
    out.Align(4);
  }
}

}  // namespace sluice::rewrite
