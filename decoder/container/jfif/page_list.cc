#include "decoder/container/jfif/page_list.h"

#include <algorithm>

#include "decoder/metadata/exif.h"
#include "decoder/metadata/mpf.h"
#include "decoder/metadata/xmp.h"

namespace sluice::jfif {

Status PageList::ReadFirstSegment(ByteReader payload) {
  gain_map_.ReadPictureSegment(payload);
  if (payload.Consume(kMpfIdentifier)) {
    SLUICE_RETURN_IF_ERROR(ReadIndex(payload));
  } else if (payload.Consume(kXmpIdentifier)) {
    // Android's cameras list what they append under one of these names.
    has_container_directory_ =
        has_container_directory_ ||
        XmpMentions(payload, "http://ns.google.com/photos/1.0/container/") ||
        XmpMentions(payload, "http://ns.google.com/photos/dd/1.0/container/");
  } else if (!ConsumeExifIdentifier(payload) && !gain_map_.declared()) {
    return Ok();
  }
  finder_.set_file_kind(PictureFinder::FileKind::kPhoto);
  return Ok();
}

Status PageList::ReadIndex(ByteReader data) {
  if (!indexed_offsets_.empty()) return Ok();
  ByteReader entries = FindMpfEntries(data);
  while (entries.size() >= kMpfEntrySize) {
    const MpfImage image = TakeMpfImage(entries, data.offset());
    if (image.type == "gain-map") gain_map_.Declare(GainMapFormat::kIso);
    if (image.offset == 0) continue;
    indexes_pictures_ = indexes_pictures_ || image.IsPicture();
    SLUICE_RETURN_IF_ERROR(
        indexed_offsets_.PushBack(context_.budget(), image.offset));
  }
  std::ranges::sort(indexed_offsets_);
  finder_.set_listed_offsets(indexed_offsets_.span());
  return Ok();
}

void PageList::TakeOver(const PageInfo& first, uint64_t offset,
                        uint8_t last_marker) {
  first_ = first;
  count_ = 1;
  finder_.TakeOver(offset, last_marker);
}

PageList::Piece PageList::Take(ByteReader& input) {
  ByteReader start = input;
  const PictureFinder::Sighting sighting = finder_.Advance(input);
  return {start.Split(start.size() - input.size()), sighting};
}

Status PageList::Read(Piece piece) {
  if (gathering_) {
    if (segment_.Fill(piece.bytes) == Progress::kNeedInput) return Ok();
    gathering_ = false;
    return ReadSegment(segment_.reader());
  }
  switch (piece.sighting) {
    case PictureFinder::Sighting::kStart:
      SLUICE_RETURN_IF_ERROR(ListPage({}));
      ++count_;
      unlisted_offset_ = finder_.head().offset();
      latest_has_exif_ = false;
      return Ok();
    case PictureFinder::Sighting::kMetadata:
      // What follows another picture says nothing about the first.
      if (other_picture_offset_) return Ok();
      gathering_ = true;
      return segment_.Expect(context_.budget(), finder_.payload_size(),
                             piece.bytes.offset() + piece.bytes.size());
    case PictureFinder::Sighting::kFrameHeader:
      return ListPage(finder_.frame_size());
    default:
      return Ok();
  }
}

Status PageList::ReadSegment(ByteReader payload) {
  if (count_ == 1) return ReadFirstSegment(payload);
  gain_map_.ReadFurtherSegment(static_cast<uint32_t>(count_ - 1), payload);
  latest_has_exif_ = latest_has_exif_ || ConsumeExifIdentifier(payload);
  return Ok();
}

Status PageList::ListPage(Size size) {
  if (!unlisted_offset_) return Ok();
  const PageInfo page = {.index = static_cast<uint32_t>(count_ - 1),
                         .width = size.width,
                         .height = size.height,
                         .compression = "JPEG",
                         .offset = *unlisted_offset_};
  unlisted_offset_.reset();
  // A file of one picture lists no pages, so the first waits for the second.
  if (count_ == 1) {
    first_ = page;
    return Ok();
  }
  if (count_ == 2) SLUICE_RETURN_IF_ERROR(context_.Emit(first_));
  if (!other_picture_offset_ && page.width != 0 && !AccompaniesFirst(page)) {
    other_picture_offset_ = page.offset;
    if (indexed_offsets_.empty())
      finder_.set_file_kind(PictureFinder::FileKind::kMotionJpeg);
  }
  return context_.Emit(page);
}

bool PageList::AccompaniesFirst(const PageInfo& page) const {
  // Editors leave the index's offsets stale, so its images are only counted.
  if (page.index <= indexed_offsets_.size()) return !indexes_pictures_;
  if (has_container_directory_ || gain_map_.page() == page.index ||
      (gain_map_.declared() && page.index == 1)) {
    return true;
  }
  // Older cameras append a preview with no index.
  return finder_.file_kind() == PictureFinder::FileKind::kPhoto &&
         !latest_has_exif_ && page.width < first_.width;
}

Status PageList::NoteOtherPictures() const {
  if (!other_picture_offset_) return Ok();
  return context_.Note(
      Code::kOtherPages, *other_picture_offset_,
      {"only the first of {} pages is read; the others are left out", count_});
}

}  // namespace sluice::jfif
