// SPIFF files (T.84 Annex F) as parts that a test can edit.

#ifndef TESTS_SUPPORT_SPIFF_BUILDER_H_
#define TESTS_SUPPORT_SPIFF_BUILDER_H_

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>
#include <vector>

#include "tests/support/jpeg/builder.h"

namespace sluice::test {

struct SpiffEntry {
  uint32_t tag = 0;
  std::vector<uint8_t> data = {};
  // Goes after the image data, with its offset at `location_at` in `data`.
  std::optional<std::vector<uint8_t>> indirect = std::nullopt;
  size_t location_at = 0;
  bool padded = true;
};

// Values are the codes of the header.
struct SpiffFile {
  std::vector<uint8_t> Bytes() const;
  size_t ImageOffset() const;

  uint8_t major_version = 1;
  uint8_t minor_version = 0;
  uint8_t profile = 0;
  uint8_t components = 1;
  uint32_t width = 2;
  uint32_t height = 2;
  uint8_t color_space = 8;
  uint8_t bits = 8;
  uint8_t compression = 0;
  uint8_t resolution_unit = 1;
  uint32_t vertical_resolution = 72 << 16;
  uint32_t horizontal_resolution = 72 << 16;
  std::vector<uint8_t> header_extension = {};
  std::vector<SpiffEntry> entries = {};
  std::vector<uint8_t> end_entry = {0xFF, 0xE8, 0, 8, 0, 0, 0, 1};
  std::vector<uint8_t> image = {1, 2, 3, 4};
  std::vector<uint8_t> trailer = {};
};

// In colour space 8 (grey), 3 (YCbCr) or 12 (CMYK), by the components.
SpiffFile SpiffOfJpeg(const JpegSpec& spec = {});

// In CIELab, with `segments` after SOI.
SpiffFile SpiffOfColorFax(const JpegSpec& spec,
                          const std::vector<JpegPiece>& segments);

// An APP1 segment of T.4 Annex E: option 1 is the gamut, and 2 the illuminant.
JpegPiece FaxPiece(uint8_t option, const std::vector<int>& numbers);

SpiffFile SpiffOfBilevel(int width, int height, uint8_t compression,
                         std::vector<uint8_t> data);

// Packs interleaved `samples` into the file's image data, by its header.
void SetRawSamples(const std::vector<uint16_t>& samples, SpiffFile& file);

std::vector<uint8_t> BigEndianWords(std::initializer_list<uint64_t> words);

enum class Place : uint8_t { kDirect, kIndirect };

// Adds one zero and padding to `text`. A contact (tag 13) gets the numbers 276,
// 2 and 3.
SpiffEntry StringEntry(uint32_t tag, uint8_t charset, std::string_view text,
                       Place place = Place::kDirect);

SpiffEntry ThumbnailEntry(const SpiffFile& thumbnail, Place place);

// Leaves no DQT or DHT segment between scans, as a scan index prefers. The
// scans must not give one slot different tables.
void MoveTablesToFront(SpiffFile& file);

// Appends a true index of the file's JPEG data. It must be the only entry with
// indirect data, and the last. Indirect restart lists come before the list of
// scans.
void AddScanIndex(Place scans, Place restarts, SpiffFile& file);

// JPEG data with one valid entry of each kind but the two indexes.
SpiffFile SpiffWithEveryEntry(Place place);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_SPIFF_BUILDER_H_
