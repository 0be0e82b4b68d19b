#include "decoder/container/spiff/directory.h"

#include <algorithm>
#include <array>
#include <limits>

#include "decoder/container/spiff/entry_message.h"
#include "decoder/container/spiff/string_field.h"

namespace sluice::spiff {
namespace {

constexpr EntryMessage kTooShort("is too short, and is ignored");
constexpr EntryMessage kRepeated("is repeated; the first counts");
constexpr EntryMessage kJpegOnly("is only for JPEG data");
constexpr EntryMessage kCutShort("is shorter than its contents");
constexpr EntryMessage kTooLong("has {} bytes too many");
constexpr EntryMessage kUnaligned("is not padded to a multiple of four bytes");
constexpr EntryMessage kDirtyPadding("has padding that is not zero");
constexpr EntryMessage kNoSuchCharset("names an unknown character set, {}");
constexpr EntryMessage kIndirect("has indirect data, which profile {} forbids");

// F.2.3.2.2 gives a default where the entry "is applicable" to the color
// space, and lists no spaces. A curve can apply to those that code light.
bool TakesTransfer(const ImageHeader& picture) {
  constexpr std::array kLightSpaces = {Space::kYCbCr709, Space::kYCbCrJfif,
                                       Space::kYCbCr601, Space::kGray,
                                       Space::kPhotoYcc, Space::kRgb};
  return picture.compression == Compression::kJpeg &&
         std::ranges::count(kLightSpaces, picture.space) != 0;
}

// A thumbnail entry gives no count of components.
uint8_t ThumbnailComponents(Space space, const ImageHeader& main) {
  if (ComponentsOf(space) != 0) return ComponentsOf(space);
  return space == main.space ? main.components : 1;
}

Status CheckThumbnail(Context& context, const ImageHeader& thumbnail,
                      const ImageHeader& main) {
  SLUICE_RETURN_IF_ERROR(CheckPicture(context, thumbnail));
  const char* fault = nullptr;
  if (thumbnail.width == 0 || thumbnail.height == 0) {
    fault = "a SPIFF thumbnail has no pixels";
  } else if (thumbnail.bits > main.bits) {
    fault = "a SPIFF thumbnail has more bits per sample than the picture";
  } else if (thumbnail.compression > Compression::kJpegLs) {
    fault = "a SPIFF thumbnail's compression is unknown";
  }
  if (fault == nullptr) return Ok();
  return context.Deviation(Code::kSpiffThumbnail, thumbnail.offset, {fault});
}

}  // namespace

Status Directory::Read(Tag tag, ByteReader data) {
  const EntryKind& kind = KindOf(tag);
  const uint64_t offset = data.offset() - kEntryHeaderSize;
  const auto number = static_cast<uint32_t>(tag);
  SLUICE_RETURN_IF_ERROR(
      context_.Emit(Segment{SegmentKind::kEntry, number, kind.name, offset,
                            kEntryHeaderSize + data.size(), data.rest()}));
  if (data.size() < kind.fixed_size) {
    return context_.Deviation(Code::kSpiffEntryLength, offset,
                              {kTooShort.For(tag)});
  }
  int32_t& count = counts_[KindIndex(tag)];
  if (kind.once && count > 0) {
    return context_.Deviation(Code::kSpiffEntryRepeated, offset,
                              {kRepeated.For(tag)});
  }
  if (kind.jpeg_only && picture_.compression < Compression::kJpeg) {
    SLUICE_RETURN_IF_ERROR(context_.Deviation(Code::kSpiffEntryMisplaced,
                                              offset, {kJpegOnly.For(tag)}));
  }
  Entry entry = {context_, tag, offset, count, data};
  if (count < std::numeric_limits<int32_t>::max()) ++count;
  SLUICE_RETURN_IF_ERROR(Dispatch(entry));
  return CheckPadding(entry, data.size());
}

Status Directory::ApplyDefaults() {
  if (counts_[KindIndex(Tag::kTransfer)] > 0 || !TakesTransfer(picture_)) {
    return Ok();
  }
  picture_.default_transfer = Transfer::kBt709;
  return Fields(context_, "spiff").Word("default_transfer", "bt709").status();
}

Status Directory::Dispatch(Entry& entry) {
  switch (entry.tag) {
    case Tag::kTransfer:
      return ReadTransfer(entry, picture_);
    case Tag::kRegistration:
      return ReadRegistration(entry, picture_);
    case Tag::kOrientation:
      return ReadOrientation(entry, picture_);
    case Tag::kThumbnail:
      return ReadThumbnail(entry);
    case Tag::kContact:
      SLUICE_RETURN_IF_ERROR(ReadContactNumbers(entry));
      return ReadStringEntry(entry);
    case Tag::kTitle:
    case Tag::kDescription:
    case Tag::kVersion:
    case Tag::kCreator:
    case Tag::kCopyright:
      return ReadStringEntry(entry);
    case Tag::kTimeStamp:
      return ReadTimeStamp(entry);
    case Tag::kProtection:
      return ReadProtection(entry);
    case Tag::kTileIndex:
      return ReadTileIndex(entry);
    case Tag::kScanIndex:
      return ReadScanIndex(entry);
    case Tag::kSetReference:
      return ReadSetReference(entry);
    default:
      return ReadUnknown(entry);
  }
}

Status Directory::CheckPadding(const Entry& entry, uint64_t size) {
  const Bytes padding = entry.data.rest();
  if (!entry.data.ok()) {
    return context_.Deviation(Code::kSpiffEntryLength, entry.offset,
                              {kCutShort.For(entry.tag)});
  }
  if (padding.size() >= kAlignment) {
    return context_.Deviation(
        Code::kSpiffEntryLength, entry.offset,
        {kTooLong.For(entry.tag), padding.size() / kAlignment * kAlignment});
  }
  if (size % kAlignment != 0) {
    return context_.Deviation(Code::kSpiffEntryPadding, entry.offset,
                              {kUnaligned.For(entry.tag)});
  }
  if (IsAllZero(padding)) return Ok();
  return context_.Deviation(Code::kSpiffEntryPadding, entry.offset,
                            {kDirtyPadding.For(entry.tag)});
}

Status Directory::ReadStringEntry(Entry& entry) {
  const uint32_t location = entry.data.U32();
  const uint8_t charset = entry.data.U8();
  const std::string_view name = CharsetName(charset);
  SLUICE_RETURN_IF_ERROR(
      entry.fields()
          .Word("character_set", name.empty() ? "unknown" : name)
          .status());
  if (name.empty()) {
    SLUICE_RETURN_IF_ERROR(
        entry.BadValue(kNoSuchCharset.For(entry.tag), charset));
  }
  if (location == 0) {
    return ReadString(context_,
                      {entry.tag, entry.index, charset, entry.data.size()},
                      entry.data);
  }
  return PointTo(
      {entry.tag, entry.offset, location, std::nullopt, entry.index, charset});
}

Status Directory::ReadThumbnail(Entry& entry) {
  const uint32_t location = entry.data.U32();
  ImageHeader thumbnail = {.offset = entry.offset};
  thumbnail.height = entry.data.U16();
  thumbnail.width = entry.data.U16();
  thumbnail.space = Space{entry.data.U8()};
  thumbnail.bits = entry.data.U8();
  thumbnail.compression = Compression{entry.data.U8()};
  thumbnail.components = ThumbnailComponents(thumbnail.space, picture_);
  SLUICE_RETURN_IF_ERROR(
      entry.fields()
          .Integer("width", thumbnail.width)
          .Integer("height", thumbnail.height)
          .Word("color_space", SpaceName(thumbnail.space))
          .Integer("bits_per_sample", thumbnail.bits)
          .Word("compression", CompressionName(thumbnail.compression))
          .status());
  if (entry.data.U8() != 0) {
    SLUICE_RETURN_IF_ERROR(
        entry.BadValue("a thumbnail's reserved byte is not zero"));
  }
  SLUICE_RETURN_IF_ERROR(CheckThumbnail(context_, thumbnail, picture_));

  std::optional<uint64_t> size;
  if (thumbnail.compression == Compression::kNone) {
    size = CeilDiv(uint64_t{thumbnail.width} * thumbnail.components *
                       thumbnail.bits,
                   8) *
           thumbnail.height;
  }
  if (location != 0) {
    SLUICE_RETURN_IF_ERROR(PointTo({entry.tag, entry.offset, location, size}));
    return ListThumbnail(thumbnail, location, std::nullopt);
  }
  const ByteReader data = entry.data;
  entry.data.Skip(size.value_or(data.size()));
  return ListThumbnail(thumbnail, data.offset(),
                       data.rest().first(data.size() - entry.data.size()));
}

Status Directory::ListThumbnail(const ImageHeader& thumbnail, uint64_t offset,
                                std::optional<Bytes> direct_data) {
  const ThumbnailInfo info = {.index = thumbnail_count_++,
                              .source = "spiff",
                              .coding = CompressionName(thumbnail.compression),
                              .width = thumbnail.width,
                              .height = thumbnail.height,
                              .offset = offset,
                              .data = direct_data.value_or(Bytes())};
  SLUICE_RETURN_IF_ERROR(context_.Emit(info));
  if (context_.options().thumbnail != info.index) return Ok();
  // It waits for the end of the directory, which may yet give an orientation.
  wanted_thumbnail_ =
      WantedThumbnail{thumbnail, offset, direct_data.has_value()};
  Buffer<uint8_t>& copy = wanted_thumbnail_->direct_data;
  SLUICE_RETURN_IF_ERROR(
      copy.AllocateUninitialized(context_.budget(), info.data.size()));
  CopyTo(info.data, copy.span());
  return Ok();
}

Status Directory::ReadTileIndex(Entry& entry) {
  tile_index_offset_ = entry.offset;
  const uint32_t location = entry.data.U32();
  const uint32_t count = entry.data.U32();
  SLUICE_RETURN_IF_ERROR(
      Fields(context_, "spiff").Integer("tile_count", count).status());
  if (count < 2) {
    SLUICE_RETURN_IF_ERROR(
        entry.BadValue("a tile index needs at least 2 tiles, not {}", count));
  }
  const uint64_t size = count * kOffsetSize;
  if (location != 0) return PointTo({entry.tag, entry.offset, location, size});
  for (TileList tiles(context_, entry.data.Split(size)); !tiles.done();) {
    SLUICE_RETURN_IF_ERROR(tiles.ReadNext());
  }
  return Ok();
}

Status Directory::ReadScanIndex(Entry& entry) {
  SLUICE_RETURN_IF_ERROR(scan_index_.ReadEntry(entry.offset, entry.data));
  if (scan_index_.location() != 0) {
    return PointTo({entry.tag, entry.offset, scan_index_.location(),
                    scan_index_.list_size()});
  }
  return scan_index_.needs_tail()
             ? CheckIndirectAllowed(entry.tag, entry.offset)
             : Ok();
}

Status Directory::PointTo(const Reference& reference) {
  SLUICE_RETURN_IF_ERROR(
      CheckIndirectAllowed(reference.tag, reference.entry_offset));
  return indirect_.Add(reference);
}

Status Directory::CheckIndirectAllowed(Tag tag, uint64_t entry_offset) {
  if (picture_.profile == Profile::kNone) return Ok();
  return context_.Deviation(
      Code::kSpiffProfile, entry_offset,
      {kIndirect.For(tag), static_cast<uint64_t>(picture_.profile)});
}

Task<Status> Directory::Finish(uint64_t image_end, uint64_t file_end,
                               bool restarts_seen) {
  // The JPEG decoder refuses the tiles of T.84, so a stream that gets this far
  // has none.
  if (tile_index_offset_) {
    SLUICE_CO_RETURN_IF_ERROR(context_.Deviation(
        Code::kSpiffTileIndex, *tile_index_offset_,
        {"there is a tile index, but the image has no tiles"}));
  }
  SLUICE_CO_RETURN_IF_ERROR(
      co_await scan_index_.Check(indirect_, restarts_seen));
  // A fax or JBIG stream may go on after the codes of its last row.
  co_return co_await indirect_.Report(
      image_end, file_end,
      /*exact_end=*/!IsBilevelCoding(picture_.compression));
}

}  // namespace sluice::spiff
