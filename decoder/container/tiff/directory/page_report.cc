#include "decoder/container/tiff/directory/page_report.h"

#include <array>
#include <limits>
#include <string_view>

#include "decoder/container/tiff/directory/compression.h"
#include "decoder/container/tiff/page/page.h"
#include "decoder/metadata/fields.h"

namespace sluice::tiff {
namespace {

struct FieldSource {
  std::string_view name;
  Tag tag;
  uint8_t index = 0;
};

constexpr auto kIntegerFields = std::to_array<FieldSource>({
    {"bits_per_sample", Tag::kBitsPerSample},
    {"photometric", Tag::kPhotometric},
    {"orientation", Tag::kOrientation},
    {"samples_per_pixel", Tag::kSamplesPerPixel},
    {"rows_per_strip", Tag::kRowsPerStrip},
    {"planar_configuration", Tag::kPlanarConfiguration},
    {"tile_width", Tag::kTileWidth},
    {"tile_length", Tag::kTileLength},
    {"extra_sample", Tag::kExtraSamples},
    {"ycbcr_subsampling_x", Tag::kYCbCrSubSampling, 0},
    {"ycbcr_subsampling_y", Tag::kYCbCrSubSampling, 1},
    {"ycbcr_positioning", Tag::kYCbCrPositioning},
});

constexpr auto kRealFields = std::to_array<FieldSource>({
    {"x_resolution", Tag::kXResolution},
    {"y_resolution", Tag::kYResolution},
    {"luma_red", Tag::kYCbCrCoefficients, 0},
    {"luma_green", Tag::kYCbCrCoefficients, 1},
    {"luma_blue", Tag::kYCbCrCoefficients, 2},
    {"reference_black_0", Tag::kReferenceBlackWhite, 0},
    {"reference_white_0", Tag::kReferenceBlackWhite, 1},
    {"reference_black_1", Tag::kReferenceBlackWhite, 2},
    {"reference_white_1", Tag::kReferenceBlackWhite, 3},
    {"reference_black_2", Tag::kReferenceBlackWhite, 4},
    {"reference_white_2", Tag::kReferenceBlackWhite, 5},
});

constexpr auto kTextFields = std::to_array<FieldSource>({
    {"document_name", Tag::kDocumentName},
    {"description", Tag::kImageDescription},
    {"make", Tag::kMake},
    {"model", Tag::kModel},
    {"page_name", Tag::kPageName},
    {"software", Tag::kSoftware},
    {"date_time", Tag::kDateTime},
    {"artist", Tag::kArtist},
    {"host_computer", Tag::kHostComputer},
    {"copyright", Tag::kCopyright},
});

// An entry is reported where its values lie. Those that are not read may not
// have arrived, so their place is only what the entry claims.
Segment SegmentOf(const IfdEntry& entry, const HeldBytes& held,
                  const FileHeader& header, const PageTags& tags) {
  Segment segment = {.kind = SegmentKind::kEntry,
                     .tag = static_cast<uint32_t>(entry.tag),
                     .name = "tag",
                     .offset = entry.offset,
                     .size = header.entry_size()};
  const bool passed = entry.values.end() <= held.position();
  if (!entry.is_inline && passed) {
    segment.offset = entry.values.offset;
    segment.size = entry.values.size;
  }
  const size_t known = KnownTagIndex(entry.tag);
  if (known == kKnownTags.size()) return segment;
  segment.name = kKnownTags[known].name;
  if (passed && tags.OffsetOf(entry.tag) == entry.offset) {
    segment.payload = tags.Raw(entry.tag).rest();
  }
  return segment;
}

Status ReportFields(Context& context, const FileHeader& header,
                    const PageTags& tags) {
  Fields fields(context, "tiff");
  fields
      .Word("byte_order",
            header.order == ByteOrder::kBigEndian ? "big" : "little")
      .Flag("bigtiff", header.big)
      .Word("compression",
            CompressionName(
                tags.Integer(Tag::kCompression).value_or(kNoCompression)));
  for (const auto& [name, tag, index] : kIntegerFields) {
    const std::optional<uint64_t> value = tags.Integer(tag, index);
    if (value && *value <= std::numeric_limits<int64_t>::max()) {
      fields.Integer(name, *value);
    }
  }
  for (const auto& [name, tag, index] : kRealFields) {
    if (const auto value = tags.Real(tag, index)) fields.Real(name, *value);
  }
  if (tags.Has(Tag::kXResolution)) {
    fields.Word("resolution_unit", DensityUnitName(ResolutionUnit(tags)));
  }
  for (const FieldSource& source : kTextFields) {
    if (!tags.Has(source.tag)) continue;
    fields.Text(source.name, tags.Raw(source.tag).rest());
  }
  return fields.status();
}

}  // namespace

Status ReportPage(Context& context, const HeldBytes& held,
                  const FileHeader& header, const Ifd& directory,
                  const PageTags& tags) {
  for (const IfdEntry& entry : directory.entries) {
    SLUICE_RETURN_IF_ERROR(context.Emit(SegmentOf(entry, held, header, tags)));
  }
  SLUICE_RETURN_IF_ERROR(ReportFields(context, header, tags));
  if (!tags.Has(Tag::kXmp)) return Ok();
  const ByteReader xmp = tags.Raw(Tag::kXmp);
  return context.Emit(Metadata{
      .kind = MetadataKind::kXmp, .offset = xmp.offset(), .data = xmp.rest()});
}

}  // namespace sluice::tiff
