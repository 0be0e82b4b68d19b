#include "report/description.h"

#include <algorithm>
#include <type_traits>

#include "report/text.h"

namespace sluice::report {
namespace {

// Short values are kept even when long ones have used up the room.
constexpr size_t kTextAlwaysKept = 64;

}  // namespace

DescriptionSink::DescriptionSink(Description& description, bool list_segments,
                                 Want want)
    : description_(description), want_(want) {
  if (list_segments) description_.segments = {{{}, 0}};
}

Flow DescriptionSink::OnHeader(const ImageInfo& info, Request& request) {
  description_.image = info;
  request.want = want_;
  return Flow::kContinue;
}

Flow DescriptionSink::OnHeight(uint32_t height) {
  if (description_.image) description_.image->height = height;
  return Flow::kContinue;
}

Flow DescriptionSink::OnScanEnd(const ScanInfo& scan) {
  description_.scans.Add([&] {
    Description::Scan kept = {scan,
                              {scan.components.begin(), scan.components.end()}};
    kept.info.components = {};
    return kept;
  });
  return Flow::kContinue;
}

Flow DescriptionSink::OnSegment(const Segment& segment) {
  const auto copy = [&] {
    return Description::Segment{segment.kind, segment.tag,
                                std::string(segment.name), segment.offset,
                                segment.size};
  };
  if (segment.kind == SegmentKind::kTrailer) description_.trailer = copy();
  if (description_.segments) description_.segments->Add(copy);
  return Flow::kContinue;
}

Flow DescriptionSink::OnMetadata(const Metadata& metadata) {
  description_.metadata.Add([&] {
    Description::Metadata kept = {metadata.kind, metadata.offset,
                                  metadata.data.size(), std::nullopt};
    if (metadata.kind == MetadataKind::kComment ||
        metadata.kind == MetadataKind::kXmp) {
      std::string_view text = AsText(metadata.data);
      // Many writers store a C string's terminator.
      while (text.ends_with('\0')) text.remove_suffix(1);
      kept.text = Keep(text);
    }
    return kept;
  });
  return Flow::kContinue;
}

Flow DescriptionSink::OnField(const Field& field) {
  description_.fields.Add([&] {
    Description::Field kept = {
        std::string(field.group), std::string(field.name), field.index, {}};
    std::visit(
        [&]<typename T>(T value) {
          if constexpr (std::is_same_v<T, std::string_view>) {
            kept.value = Keep(value);
          } else {
            kept.value = value;
          }
        },
        field.value);
    return kept;
  });
  return Flow::kContinue;
}

Flow DescriptionSink::OnThumbnail(const ThumbnailInfo& thumbnail) {
  description_.thumbnails.Add([&] {
    return Description::Thumbnail{thumbnail.index,
                                  std::string(thumbnail.source),
                                  std::string(thumbnail.coding),
                                  {thumbnail.width, thumbnail.height},
                                  thumbnail.offset};
  });
  return Flow::kContinue;
}

Flow DescriptionSink::OnPage(const PageInfo& page) {
  description_.pages.Add([&] {
    return Description::Page{page.index,
                             {page.width, page.height},
                             std::string(page.compression),
                             page.offset};
  });
  return Flow::kContinue;
}

Flow DescriptionSink::OnWarning(const Warning& warning) {
  // A description lists every page, so it leaves none out.
  if (warning.code() != Code::kOtherPages) description_.findings.Add(warning);
  return Flow::kContinue;
}

Description::Text DescriptionSink::Keep(std::string_view bytes) {
  const std::string_view kept =
      Prefix(bytes, std::max(text_room_, kTextAlwaysKept));
  text_room_ -= std::min(text_room_, kept.size());
  return {ToUtf8(kept), kept.size() < bytes.size()};
}

}  // namespace sluice::report
