#include "tests/support/spiff/builder.h"

#include <algorithm>
#include <utility>

namespace sluice::test {
namespace {

using ByteVector = std::vector<uint8_t>;

void PutNumber(uint64_t value, int size, ByteVector& out) {
  while (size-- > 0) out.push_back(static_cast<uint8_t>(value >> (8 * size)));
}

template <typename Range>
void PutAll(const Range& bytes, ByteVector& out) {
  out.insert(out.end(), bytes.begin(), bytes.end());
}

size_t DataSize(const SpiffEntry& entry) {
  return entry.padded ? (entry.data.size() + 3) / 4 * 4 : entry.data.size();
}

SpiffEntry Placed(SpiffEntry entry, ByteVector content, Place place) {
  if (place == Place::kIndirect) {
    entry.indirect = std::move(content);
  } else {
    PutAll(content, entry.data);
  }
  return entry;
}

// Offsets in the JPEG stream.
struct IndexedScan {
  size_t start;
  size_t end;
  std::vector<size_t> restarts = {};
};

std::vector<IndexedScan> FindScans(const ByteVector& stream) {
  const JpegFile jpeg = JpegFile::Parse(stream);
  std::vector<IndexedScan> scans;
  for (size_t n = 0; n < jpeg.Count(marker::kSos); ++n) {
    const size_t data = jpeg.TailOffsetOf(marker::kSos, n);
    IndexedScan scan = {
        jpeg.OffsetOf(marker::kSos, n),
        data + jpeg.pieces[jpeg.IndexOf(marker::kSos, n)].tail.size()};
    for (size_t at = data; at < scan.end; ++at) {
      if (stream[at] == 0xFF && (stream[at + 1] & 0xF8) == marker::kRst0)
        scan.restarts.push_back(at);
    }
    scans.push_back(scan);
  }
  return scans;
}

}  // namespace

size_t SpiffFile::ImageOffset() const {
  size_t offset = 36 + header_extension.size() + end_entry.size();
  for (const SpiffEntry& entry : entries) offset += 8 + DataSize(entry);
  return offset;
}

ByteVector SpiffFile::Bytes() const {
  ByteVector out = {0xFF, 0xD8, 0xFF, 0xE8};
  PutNumber(32 + header_extension.size(), 2, out);
  PutAll(ByteVector{'S', 'P', 'I', 'F', 'F', 0, major_version, minor_version,
                    profile, components},
         out);
  PutAll(BigEndianWords({height, width}), out);
  PutAll(ByteVector{color_space, bits, compression, resolution_unit}, out);
  PutAll(BigEndianWords({vertical_resolution, horizontal_resolution}), out);
  PutAll(header_extension, out);
  ByteVector tail;
  for (const SpiffEntry& entry : entries) {
    ByteVector data = entry.data;
    data.resize(DataSize(entry));
    if (entry.indirect) {
      std::ranges::copy(
          BigEndianWords({ImageOffset() + image.size() + tail.size()}),
          data.begin() + entry.location_at);
      PutAll(*entry.indirect, tail);
    }
    PutNumber(0xFFE8, 2, out);
    PutNumber(6 + data.size(), 2, out);
    PutNumber(entry.tag, 4, out);
    PutAll(data, out);
  }
  for (const ByteVector& part : {end_entry, image, tail, trailer})
    PutAll(part, out);
  return out;
}

SpiffFile SpiffOfJpeg(const JpegSpec& spec) {
  JpegSpec bare = spec;
  bare.jfif = false;
  SpiffFile file = {.compression = 5, .image = BuildJpeg(bare).Bytes()};
  file.components = spec.sampling.size();
  file.width = spec.width;
  file.height = spec.height;
  file.bits = spec.precision;
  if (file.components > 1) file.color_space = file.components == 3 ? 3 : 12;
  return file;
}

SpiffFile SpiffOfColorFax(const JpegSpec& spec,
                          const std::vector<JpegPiece>& segments) {
  SpiffFile file = SpiffOfJpeg(spec);
  JpegFile stream = JpegFile::Parse(file.image);
  stream.pieces.insert(stream.pieces.begin() + 1, segments.begin(),
                       segments.end());
  file.image = stream.Bytes();
  file.color_space = 14;
  return file;
}

JpegPiece FaxPiece(uint8_t option, const std::vector<int>& numbers) {
  JpegPiece piece = {marker::kApp0 + 1, {'G', '3', 'F', 'A', 'X', option}};
  for (const int number : numbers)
    PutNumber(static_cast<uint16_t>(number), 2, piece.payload);
  return piece;
}

SpiffFile SpiffOfBilevel(int width, int height, uint8_t compression,
                         ByteVector data) {
  return {.width = static_cast<uint32_t>(width),
          .height = static_cast<uint32_t>(height),
          .color_space = 0,
          .bits = 1,
          .compression = compression,
          .image = std::move(data)};
}

void SetRawSamples(const std::vector<uint16_t>& samples, SpiffFile& file) {
  file.image.clear();
  size_t position = 0;
  for (size_t i = 0; i < samples.size(); ++i) {
    if (i % (file.width * file.components) == 0)
      position = file.image.size() * 8;
    for (int bit = file.bits - 1; bit >= 0; --bit, ++position) {
      if (position % 8 == 0) file.image.push_back(0);
      file.image.back() |= (samples[i] >> bit & 1) << (7 - position % 8);
    }
  }
}

ByteVector BigEndianWords(std::initializer_list<uint64_t> words) {
  ByteVector out;
  for (const uint64_t word : words) PutNumber(word, 4, out);
  return out;
}

SpiffEntry StringEntry(uint32_t tag, uint8_t charset, std::string_view text,
                       Place place) {
  SpiffEntry entry = {.tag = tag};
  if (tag == 13) entry.data = BigEndianWords({276 << 16 | 2, 3});
  entry.location_at = entry.data.size();
  PutNumber(charset, 5, entry.data);
  ByteVector content(text.begin(), text.end());
  content.push_back(0);
  if (place == Place::kIndirect) content.resize((content.size() + 3) / 4 * 4);
  return Placed(entry, content, place);
}

SpiffEntry ThumbnailEntry(const SpiffFile& thumbnail, Place place) {
  SpiffEntry entry = {
      5, BigEndianWords({0, thumbnail.height << 16 | thumbnail.width})};
  PutAll(ByteVector{thumbnail.color_space, thumbnail.bits,
                    thumbnail.compression, 0},
         entry.data);
  return Placed(entry, thumbnail.image, place);
}

void MoveTablesToFront(SpiffFile& file) {
  JpegFile stream = JpegFile::Parse(file.image);
  const JpegFile tables = stream.TakeTables();
  for (const JpegPiece& piece : tables.pieces) {
    if (!piece.payload.empty()) stream.InsertAfter(marker::kSoi, piece);
  }
  file.image = stream.Bytes();
}

void AddScanIndex(Place scans, Place restarts, SpiffFile& file) {
  const std::vector<IndexedScan> found = FindScans(file.image);
  const bool scans_here = scans == Place::kDirect;
  const bool restarts_here = restarts == Place::kDirect;
  size_t lists_size = 0;
  for (const IndexedScan& scan : found) lists_size += 4 * scan.restarts.size();
  const size_t records_size = scans_here ? 16 * found.size() : 0;
  const size_t records_at = file.ImageOffset() - file.end_entry.size() + 16;
  const size_t image_at =
      file.ImageOffset() + 16 + records_size + (restarts_here ? lists_size : 0);
  const size_t tail_at = image_at + file.image.size();

  ByteVector records;
  ByteVector lists;
  for (const IndexedScan& scan : found) {
    const size_t list_at =
        (restarts_here ? records_at + records_size : tail_at) + lists.size();
    PutAll(BigEndianWords({image_at + scan.start, image_at + scan.end,
                           scan.restarts.empty() ? 0 : list_at,
                           scan.restarts.size()}),
           records);
    for (const size_t offset : scan.restarts)
      PutNumber(image_at + offset, 4, lists);
  }
  const size_t location =
      scans_here ? 0 : tail_at + (restarts_here ? 0 : lists_size);
  SpiffEntry entry = {15, BigEndianWords({location, found.size()})};
  if (!restarts_here) PutAll(lists, file.trailer);
  PutAll(records, scans_here ? entry.data : file.trailer);
  if (restarts_here) PutAll(lists, entry.data);
  file.entries.push_back(entry);
}

SpiffFile SpiffWithEveryEntry(Place place) {
  constexpr std::string_view kStamp = "1996-07-0312:34:56.789Z";
  SpiffFile file = SpiffOfJpeg({.width = 17, .height = 9});
  file.entries = {
      {2, {4}},
      {3, {0x00, 0x10, 0x01}},
      {4, {1, 0}},
      ThumbnailEntry({}, place),
      StringEntry(6, 1, "Caf\xE9", place),
      StringEntry(7, 5, "\xBC\xD8\xE0", place),
      {8, {kStamp.begin(), kStamp.end()}},
      StringEntry(9, 254,
                  "\xC2"
                  "e",
                  place),
      StringEntry(10, 255, "\x03\xA9", place),
      {11, {1, 9}},
      StringEntry(12, 255, "\xC2\xA9 me", place),
      StringEntry(13, 15, "\xA4", place),
      {16, BigEndianWords({1, 2, 3})},
      {0xE00001, {'o', 'w', 'n'}},
  };
  return file;
}

}  // namespace sluice::test
