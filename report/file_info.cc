#include "report/file_info.h"

#include <algorithm>
#include <limits>
#include <type_traits>
#include <utility>

#include "report/text.h"

namespace sluice::report {
namespace {

constexpr size_t kTextRoom = size_t{1} << 20;
// Short values are kept even when long ones have used up the room.
constexpr size_t kTextAlwaysKept = 64;

Options FirstPassOptions(const InfoOptions& info) {
  Options options = info.decode;
  if (!info.max_pixels_given)
    options.limits.max_pixels = std::numeric_limits<uint64_t>::max();
  return options;
}

bool SeemsCut(const Findings& findings) {
  return !findings.failure() &&
         std::ranges::any_of(findings.warnings(), [](const Finding& each) {
           return each.first.code() == Code::kTruncated;
         });
}

}  // namespace

FileInfo::FileInfo(const InfoOptions& options)
    : Inspection(FirstPassOptions(options)), options_(options) {
  BeginDescription();
}

void FileInfo::BeginDescription() {
  description_ = {};
  if (options_.list_segments) description_.segments = {{{}, 0}};
  text_room_ = kTextRoom;
}

std::optional<Options> FileInfo::EndPass(Findings found, Decoder& /*decoder*/,
                                         uint64_t /*bytes_read*/) {
  description_.findings = std::move(found);
  if (!first_description_ && SeemsCut(description_.findings)) {
    first_description_ = std::move(description_);
    BeginDescription();
    return options_.decode;
  }
  if (first_description_ && description_.findings.failure())
    description_ = std::move(*first_description_);
  return std::nullopt;
}

Flow FileInfo::OnHeader(const ImageInfo& info, Request& request) {
  description_.image = info;
  request.want = first_description_ ? Want::kValidation : Want::kMetadata;
  return Flow::kContinue;
}

Flow FileInfo::OnHeight(uint32_t height) {
  if (description_.image) description_.image->height = height;
  return Flow::kContinue;
}

Flow FileInfo::OnScanEnd(const ScanInfo& scan) {
  description_.scans.Add([&] {
    Description::Scan kept = {scan,
                              {scan.components.begin(), scan.components.end()}};
    kept.info.components = {};
    return kept;
  });
  return Flow::kContinue;
}

Flow FileInfo::OnSegment(const Segment& segment) {
  const auto copy = [&] {
    return Description::Segment{segment.kind, segment.tag,
                                std::string(segment.name), segment.offset,
                                segment.size};
  };
  if (segment.kind == SegmentKind::kTrailer) description_.trailer = copy();
  if (description_.segments) description_.segments->Add(copy);
  return Flow::kContinue;
}

Flow FileInfo::OnMetadata(const Metadata& metadata) {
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

Flow FileInfo::OnField(const Field& field) {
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

Flow FileInfo::OnThumbnail(const ThumbnailInfo& thumbnail) {
  description_.thumbnails.Add([&] {
    return Description::Thumbnail{thumbnail.index,
                                  std::string(thumbnail.source),
                                  std::string(thumbnail.coding),
                                  {thumbnail.width, thumbnail.height},
                                  thumbnail.offset};
  });
  return Flow::kContinue;
}

Flow FileInfo::OnPage(const PageInfo& page) {
  description_.pages.Add([&] {
    return Description::Page{page.index,
                             {page.width, page.height},
                             std::string(page.compression),
                             page.offset};
  });
  return Flow::kContinue;
}

Description::Text FileInfo::Keep(std::string_view bytes) {
  const std::string_view kept =
      Prefix(bytes, std::max(text_room_, kTextAlwaysKept));
  text_room_ -= std::min(text_room_, kept.size());
  return {ToUtf8(kept), kept.size() < bytes.size()};
}

}  // namespace sluice::report
