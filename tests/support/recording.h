// Everything that one decode told its host, kept by value.

#ifndef TESTS_SUPPORT_RECORDING_H_
#define TESTS_SUPPORT_RECORDING_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "sluice/decoder.h"

namespace sluice::test {

// Rows, packed tightly.
struct Raster {
  uint32_t width = 0;
  uint32_t height = 0;
  size_t row_bytes = 0;
  std::vector<uint8_t> bytes = {};

  std::span<const uint8_t> row(uint32_t index) const {
    return std::span(bytes).subspan(index * row_bytes, row_bytes);
  }
  // The bytes, read as 16-bit samples in the machine's order.
  std::vector<uint16_t> Words() const;

  friend bool operator==(const Raster&, const Raster&) = default;
};

struct RecordedCoefficients {
  // For each block row, 64 values per block.
  std::vector<std::vector<int16_t>> rows = {};
  // Those of the latest run.
  std::vector<uint16_t> quantizers = {};

  friend bool operator==(const RecordedCoefficients&,
                         const RecordedCoefficients&) = default;
};

struct RowRange {
  uint32_t first = 0;
  uint32_t count = 0;

  friend bool operator==(const RowRange&, const RowRange&) = default;
};

// Its spans are emptied; `components` holds their content.
struct RecordedScan {
  ScanInfo info;
  std::vector<uint8_t> components;
  // Summary::work at its end. Only Decode and Record fill this in.
  uint64_t work = 0;
};

struct RecordedSegment {
  SegmentKind kind;
  uint32_t tag;
  std::string name;
  uint64_t offset;
  uint64_t size;
  std::vector<uint8_t> payload;
};

struct RecordedMetadata {
  MetadataKind kind;
  uint64_t offset;
  std::vector<uint8_t> data;
};

using FieldValue = std::variant<int64_t, double, bool, std::string>;

struct RecordedField {
  std::string group;
  std::string name;
  FieldValue value;
  int32_t index;
};

struct RecordedThumbnail {
  uint32_t index;
  std::string source;
  std::string coding;
  uint32_t width;
  uint32_t height;
  uint64_t offset;
  std::vector<uint8_t> data;
};

struct RecordedPage {
  uint32_t index;
  uint32_t width;
  uint32_t height;
  std::string compression;
  uint64_t offset;
};

// One callback.
struct Event {
  // The name of the Sink method, such as "OnRows".
  std::string_view callback;
  // Of all its arguments.
  uint64_t digest;

  friend bool operator==(const Event&, const Event&) = default;
};

struct Recording {
  std::optional<ImageInfo> header;
  // The header's height, or OnHeight's.
  uint32_t height = 0;

  Raster pixels;
  // The latest one.
  Raster preview;
  std::vector<Raster> planes;
  std::vector<RecordedCoefficients> coefficients;
  std::vector<RowRange> damaged_rows;

  std::vector<RecordedScan> scans;
  std::vector<RecordedSegment> segments;
  std::vector<RecordedMetadata> metadata;
  std::vector<RecordedField> fields;
  std::vector<RecordedThumbnail> thumbnails;
  std::vector<RecordedPage> pages;
  std::vector<PictureEnd> picture_ends;
  std::vector<Warning> warnings;

  std::vector<Event> events;

  Status status;
  Summary summary;

  // The first promise to the host that was broken, or empty.
  std::string violation;

  // The first warning with that code.
  std::optional<Warning> FindWarning(Code code) const;
  // In order, repeats included.
  std::vector<std::string_view> WarningNames() const;
  // The first such field; with `index` given, of that instance.
  std::optional<FieldValue> FindField(
      std::string_view group, std::string_view name,
      std::optional<int32_t> index = std::nullopt) const;
  bool IsRowDamaged(uint32_t row) const;
};

// Where two recordings first differ, in words; empty if they do not.
std::string Difference(const Recording& a, const Recording& b);
std::string Difference(const Raster& a, const Raster& b);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_RECORDING_H_
