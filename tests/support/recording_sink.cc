#include "tests/support/recording_sink.h"

#include <algorithm>
#include <bit>

#include "tests/support/random.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

template <typename Range>
uint64_t DigestOf(const Range& items) {
  const std::span<const uint8_t> bytes(
      reinterpret_cast<const uint8_t*>(items.data()),
      items.size() * sizeof(items[0]));
  RequireInitialized(bytes);
  return Digest(bytes);
}

std::vector<uint8_t> Copy(std::span<const uint8_t> bytes) {
  return {bytes.begin(), bytes.end()};
}

// Unicode 15, table 3-7.
bool IsUtf8(std::string_view text) {
  constexpr std::array<uint32_t, 5> kSmallest = {0, 0, 0x80, 0x800, 0x10000};
  while (!text.empty()) {
    const auto lead = static_cast<uint8_t>(text[0]);
    const size_t size = std::countl_one(lead);
    if (size == 1 || size > 4 || size > text.size()) return false;
    uint32_t point = lead & (0x7F >> size);
    for (size_t i = 1; i < size; ++i) {
      if ((text[i] & 0xC0) != 0x80) return false;
      point = point << 6 | (text[i] & 0x3F);
    }
    if (point < kSmallest[size] || point > 0x10FFFF || point >> 11 == 0x1B) {
      return false;
    }
    text.remove_prefix(std::max<size_t>(size, 1));
  }
  return true;
}

}  // namespace

Flow RecordingSink::OnHeader(const ImageInfo& info, Request& request) {
  Expect(!recording_.header, "the header comes once");
  Expect(info.width > 0 && info.component_count > 0, "a picture is not empty");
  recording_.header = info;
  recording_.height = info.height;
  request = request_;
  return Log("OnHeader", {info.width, info.height});
}

Flow RecordingSink::OnHeight(uint32_t height) {
  Expect(recording_.header.has_value(), "the height follows the header");
  recording_.height = height;
  return Log("OnHeight", {height});
}

Flow RecordingSink::OnRows(const Rows& rows) {
  Expect(request_.want == Want::kPixels, "pixels come only on request");
  Expect(!rows.data.empty() || request_.orient, "rows have data");
  if (rows.preview && rows.first == 0) recording_.preview = {};
  Raster& raster = rows.preview ? recording_.preview : recording_.pixels;
  return Log("OnRows", {Append(rows, raster), rows.preview});
}

Flow RecordingSink::OnPlaneRows(uint8_t component, const Rows& rows) {
  Expect(request_.want == Want::kPlanes, "planes come only on request");
  if (component >= recording_.planes.size()) {
    recording_.planes.resize(component + 1);
  }
  return Log("OnPlaneRows",
             {component, Append(rows, recording_.planes[component])});
}

Flow RecordingSink::OnCoefficients(const CoefficientRow& row) {
  Expect(request_.want == Want::kCoefficients,
         "coefficients come only on request");
  Expect(row.coefficients.size() % 64 == 0 && row.quantizers.size() == 64,
         "coefficients come in whole blocks");
  if (row.component >= recording_.coefficients.size()) {
    recording_.coefficients.resize(row.component + 1);
  }
  RecordedCoefficients& plane = recording_.coefficients[row.component];
  if (row.block_row >= plane.rows.size()) plane.rows.resize(row.block_row + 1);
  std::vector<int16_t>& values = plane.rows[row.block_row];
  const size_t start = size_t{row.first_block} * 64;
  values.resize(std::max(values.size(), start + row.coefficients.size()));
  std::copy(row.coefficients.begin(), row.coefficients.end(),
            values.begin() + start);
  plane.quantizers.assign(row.quantizers.begin(), row.quantizers.end());
  return Log("OnCoefficients",
             {row.component, row.block_row, row.first_block,
              DigestOf(row.coefficients), DigestOf(row.quantizers)});
}

Flow RecordingSink::OnDamagedRows(uint32_t first, uint32_t count) {
  recording_.damaged_rows.push_back({first, count});
  return Log("OnDamagedRows", {first, count});
}

Flow RecordingSink::OnScanEnd(const ScanInfo& scan) {
  recording_.scans.push_back({scan, Copy(scan.components)});
  recording_.scans.back().info.components = {};
  return Log(
      "OnScanEnd",
      {scan.index, scan.offset, scan.end_offset, DigestOf(scan.components),
       scan.spectral_start, scan.spectral_end, scan.approximation_high,
       scan.approximation_low, scan.restart_interval, scan.preview_ready});
}

Flow RecordingSink::OnSegment(const Segment& segment) {
  recording_.segments.push_back({segment.kind, segment.tag,
                                 std::string(segment.name), segment.offset,
                                 segment.size, Copy(segment.payload)});
  return Log("OnSegment", {static_cast<uint64_t>(segment.kind), segment.tag,
                           DigestOf(segment.name), segment.offset, segment.size,
                           DigestOf(segment.payload)});
}

Flow RecordingSink::OnMetadata(const Metadata& metadata) {
  recording_.metadata.push_back(
      {metadata.kind, metadata.offset, Copy(metadata.data)});
  return Log("OnMetadata", {static_cast<uint64_t>(metadata.kind),
                            metadata.offset, DigestOf(metadata.data)});
}

Flow RecordingSink::OnField(const Field& field) {
  FieldValue value;
  uint64_t digest = 0;
  if (const auto* text = std::get_if<std::string_view>(&field.value)) {
    digest = DigestOf(*text);
    Expect(IsUtf8(*text), "text is valid UTF-8");
    value = std::string(*text);
  } else if (const auto* real = std::get_if<double>(&field.value)) {
    digest = std::bit_cast<uint64_t>(*real);
    value = *real;
  } else if (const auto* flag = std::get_if<bool>(&field.value)) {
    digest = *flag;
    value = *flag;
  } else {
    digest = std::get<int64_t>(field.value);
    value = std::get<int64_t>(field.value);
  }
  recording_.fields.push_back(
      {std::string(field.group), std::string(field.name), value, field.index});
  return Log("OnField", {DigestOf(field.group), DigestOf(field.name), digest,
                         value.index(), static_cast<uint64_t>(field.index)});
}

Flow RecordingSink::OnThumbnail(const ThumbnailInfo& thumbnail) {
  recording_.thumbnails.push_back(
      {thumbnail.index, std::string(thumbnail.source),
       std::string(thumbnail.coding), thumbnail.width, thumbnail.height,
       thumbnail.offset, Copy(thumbnail.data)});
  return Log("OnThumbnail",
             {thumbnail.index, DigestOf(thumbnail.source),
              DigestOf(thumbnail.coding), thumbnail.width, thumbnail.height,
              thumbnail.offset, DigestOf(thumbnail.data)});
}

Flow RecordingSink::OnPage(const PageInfo& page) {
  recording_.pages.push_back({page.index, page.width, page.height,
                              std::string(page.compression), page.offset});
  return Log("OnPage", {page.index, page.width, page.height,
                        DigestOf(page.compression), page.offset});
}

Flow RecordingSink::OnWarning(const Warning& warning) {
  recording_.warnings.push_back(warning);
  uint64_t repeats = 0;
  for (const Warning& earlier : recording_.warnings) {
    repeats += earlier.code() == warning.code() ? 1 : 0;
  }
  Expect(repeats <= kMaxWarningsPerCode, "repeated warnings are only counted");
  return Log("OnWarning", {static_cast<uint64_t>(warning.severity()),
                           static_cast<uint64_t>(warning.code()),
                           warning.offset(), DigestOf(warning.message())});
}

Flow RecordingSink::OnPictureEnd(const PictureEnd& end) {
  Expect(end.offset <= end.end_offset, "a picture ends after its start");
  recording_.picture_ends.push_back(end);
  return Log("OnPictureEnd",
             {end.index, end.offset, end.end_offset, end.damaged});
}

void RecordingSink::Expect(bool kept, std::string_view promise) {
  if (!kept && recording_.violation.empty()) recording_.violation = promise;
}

Flow RecordingSink::Log(std::string_view callback,
                        std::initializer_list<uint64_t> values) {
  Expect(!cancelled(), "no callback follows a cancellation");
  recording_.events.push_back(
      {callback, DigestOf(std::span(values.begin(), values.size()))});
  return cancelled() ? Flow::kCancel : ContinueOrPause();
}

uint64_t RecordingSink::Append(const Rows& rows, Raster& raster) {
  Expect(recording_.header.has_value(), "rows follow the header");
  Expect(rows.first == raster.height, "rows come once, in order");
  Expect(raster.height == 0 ||
             (rows.width == raster.width && rows.row_bytes == raster.row_bytes),
         "all rows have one size");
  raster.width = rows.width;
  raster.row_bytes = rows.row_bytes;
  raster.height += rows.count;
  uint64_t digest = Mix(uint64_t{rows.first} << 32 | rows.count);
  for (uint32_t i = 0; i < rows.count && !rows.data.empty(); ++i) {
    const std::span<const uint8_t> row = rows.row(i);
    digest = Mix(digest ^ DigestOf(row));
    raster.bytes.insert(raster.bytes.end(), row.begin(), row.end());
  }
  return digest;
}

}  // namespace sluice::test
