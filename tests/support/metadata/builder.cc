#include "tests/support/metadata/builder.h"

#include <algorithm>
#include <cstddef>

namespace sluice::test {
namespace {

using std::string_view_literals::operator""sv;

int ValueSize(uint16_t type) {
  if (type == field_type::kDouble) return 8;
  if (type == field_type::kShort || type == field_type::kSignedShort) return 2;
  const bool narrow = type == field_type::kByte || type == field_type::kAscii ||
                      type == field_type::kUndefined;
  return narrow ? 1 : 4;
}

class TiffWriter {
 public:
  explicit TiffWriter(bool big_endian) : big_endian_(big_endian) {
    out_ = Join({Ascii(big_endian ? "MM" : "II"), Number(42, 2), Number(8, 4)});
  }

  // Returns where the directory's link lies.
  size_t AddDirectory(const std::vector<Tag>& tags) {
    size_t at = Append(Number(tags.size(), 2)) + 2;
    Append(Blob(tags.size() * 12 + 4));
    for (const Tag& tag : tags) {
      Put(at, Entry(tag));
      at += 12;
    }
    return at;
  }

  void Link(size_t at, uint64_t target) { Put(at, Number(target, 4)); }
  const Blob& bytes() const { return out_; }

 private:
  Blob Number(uint64_t value, int size) const {
    Blob bytes = BigEndian(value, size);
    if (!big_endian_) std::reverse(bytes.begin(), bytes.end());
    return bytes;
  }

  Blob Entry(Tag tag) {
    if (!tag.pointee.empty()) tag.values = {Append(tag.pointee)};
    Blob data;
    for (const uint64_t value : tag.values) {
      data = Join({data, Number(value, ValueSize(tag.type))});
    }
    if (data.size() > 4) data = Number(Append(data), 4);
    data.resize(4);
    const size_t count =
        tag.values.size() / (tag.type == field_type::kRational ? 2 : 1);
    return Join(
        {Number(tag.tag, 2), Number(tag.type, 2), Number(count, 4), data});
  }

  size_t Append(const Blob& bytes) {
    const size_t at = out_.size();
    out_ = Join({out_, bytes, Blob(bytes.size() % 2)});
    return at;
  }

  void Put(size_t at, const Blob& bytes) {
    std::copy(bytes.begin(), bytes.end(), &out_[at]);
  }

  bool big_endian_;
  Blob out_;
};

}  // namespace

Blob Ascii(std::string_view text) { return {text.begin(), text.end()}; }

Blob Join(std::initializer_list<Blob> parts) {
  Blob all;
  for (const Blob& part : parts)
    all.insert(all.end(), part.begin(), part.end());
  return all;
}

Blob BigEndian(uint64_t value, int size) {
  Blob bytes;
  for (int i = size - 1; i >= 0; --i) bytes.push_back(value >> (8 * i) & 0xFF);
  return bytes;
}

Tag TextTag(uint16_t tag, std::string_view text) {
  const Blob bytes = Join({Ascii(text), {0}});
  return {tag, field_type::kAscii, {bytes.begin(), bytes.end()}};
}

Blob BuildExif(const ExifSpec& spec) {
  TiffWriter writer(spec.big_endian);
  std::vector<Tag> picture = spec.picture;
  if (!spec.shot.empty()) picture.push_back({0x8769, field_type::kLong, {0}});
  const size_t link = writer.AddDirectory(picture);
  if (!spec.shot.empty()) {
    writer.Link(link - 4, writer.bytes().size());
    std::vector<Tag> shot = spec.shot;
    if (!spec.interoperability.empty())
      shot.push_back({0xA005, field_type::kLong, {0}});
    const size_t shot_link = writer.AddDirectory(shot);
    if (!spec.interoperability.empty()) {
      writer.Link(shot_link - 4, writer.bytes().size());
      writer.AddDirectory(spec.interoperability);
    }
  }
  if (!spec.thumbnail.empty()) {
    writer.Link(link, writer.bytes().size());
    writer.AddDirectory(spec.thumbnail);
  }
  if (spec.link) writer.Link(link, *spec.link);
  return writer.bytes();
}

std::vector<Tag> JpegThumbnailTags(const Blob& stream) {
  return {{0x0103, field_type::kShort, {6}},
          {0x0201, field_type::kLong, {}, stream},
          {0x0202, field_type::kLong, {stream.size()}}};
}

std::vector<Tag> RgbThumbnailTags(int width, int height, const Blob& pixels) {
  return {{0x0100, field_type::kShort, {static_cast<uint64_t>(width)}},
          {0x0101, field_type::kShort, {static_cast<uint64_t>(height)}},
          {0x0102, field_type::kShort, {8, 8, 8}},
          {0x0103, field_type::kShort, {1}},
          {0x0106, field_type::kShort, {2}},
          {0x0111, field_type::kLong, {}, pixels},
          {0x0115, field_type::kShort, {3}},
          {0x0117, field_type::kLong, {pixels.size()}}};
}

std::vector<Tag> YCbCrThumbnailTags(int width, int height, Sampling subsampling,
                                    const Blob& units) {
  std::vector<Tag> tags = RgbThumbnailTags(width, height, units);
  tags[4].values = {6};
  tags.push_back({0x0212,
                  field_type::kShort,
                  {static_cast<uint64_t>(subsampling.horizontal),
                   static_cast<uint64_t>(subsampling.vertical)}});
  return tags;
}

ExifSpec AdobeRgbExif() {
  return {.shot = {{0xA001, field_type::kShort, {0xFFFF}}},
          .interoperability = {TextTag(1, "R03")}};
}

Blob BuildMpf(uint32_t distance, uint32_t size, uint32_t type) {
  const Blob entries = Join({BigEndian(0x20030000, 4), BigEndian(1000, 4),
                             Blob(8), BigEndian(type, 4), BigEndian(size, 4),
                             BigEndian(distance, 4), Blob(4)});
  return BuildExif(
      {.picture = {{0xB000, field_type::kUndefined, {'0', '1', '0', '0'}},
                   {0xB001, field_type::kLong, {2}},
                   {0xB002,
                    field_type::kUndefined,
                    {entries.begin(), entries.end()}}}});
}

Blob BuildMpo(JpegFile first, const Blob& gap, const Blob& second,
              uint32_t type) {
  // The index is the last segment before the tables.
  const size_t header_offset = first.OffsetOf(marker::kDqt) + 8;
  const auto indexed = [&](size_t distance) {
    const JpegPiece index = MpfPiece(BuildMpf(distance, second.size(), type));
    return Join(
        {JpegFile(first).InsertBefore(marker::kDqt, index).Bytes(), gap});
  };
  return Join({indexed(indexed(0).size() - header_offset), second});
}

Blob BuildIccProfile(std::string_view color_space, int version) {
  const Blob description =
      version == 2 ? Join({Ascii("desc"), Blob(4), BigEndian(8, 4),
                           Ascii("Example\0"sv)})
                   : Join({Ascii("mluc"), Blob(4), BigEndian(1, 4),
                           BigEndian(12, 4), Ascii("enUS"), BigEndian(4, 4),
                           BigEndian(28, 4), Ascii("\0E\0x"sv)});
  constexpr size_t kDataStart = 144;
  return Join({BigEndian(kDataStart + description.size(), 4), Blob(4),
               BigEndian(version, 1), Blob(3), Ascii("mntr"),
               Ascii(color_space), Ascii("XYZ "), Blob(12), Ascii("acsp"),
               Blob(88), BigEndian(1, 4), Ascii("desc"),
               BigEndian(kDataStart, 4), BigEndian(description.size(), 4),
               description});
}

JpegPiece ExifPiece(const ExifSpec& spec) {
  return {0xE1, Join({Ascii("Exif\0\0"sv), BuildExif(spec)})};
}

JpegPiece IccPiece(uint8_t number, uint8_t count, const Blob& chunk) {
  return {0xE2, Join({Ascii("ICC_PROFILE\0"sv), {number, count}, chunk})};
}

JpegPiece MpfPiece(const Blob& index) {
  return {0xE2, Join({Ascii("MPF\0"sv), index})};
}

JpegPiece XmpPiece(std::string_view packet) {
  return {0xE1,
          Join({Ascii("http://ns.adobe.com/xap/1.0/\0"sv), Ascii(packet)})};
}

JpegPiece IsoGainMapPiece(uint8_t flags, const std::vector<int32_t>& numbers) {
  Blob payload =
      Join({Ascii("urn:iso:std:iso:ts:21496:-1\0"sv), Blob(4), {flags}});
  for (const int32_t number : numbers)
    payload = Join({payload, BigEndian(static_cast<uint32_t>(number), 4)});
  return {0xE2, payload};
}

JpegPiece AppleExifPiece(int headroom, int gain) {
  constexpr int kSignedRational = 10;
  const auto entry = [](int tag, int offset) {
    return Join({BigEndian(tag, 2), BigEndian(kSignedRational, 2),
                 BigEndian(1, 4), BigEndian(offset, 4)});
  };
  const Blob note =
      Join({Ascii("Apple iOS\0\0\1MM"sv), BigEndian(2, 2), entry(33, 44),
            entry(48, 52), Blob(4), BigEndian(headroom, 4), BigEndian(1000, 4),
            BigEndian(gain, 4), BigEndian(1000, 4)});
  return ExifPiece(
      {.shot = {{0x927C, field_type::kUndefined, {note.begin(), note.end()}}}});
}

JpegPiece JfifWith(const Blob& fields) {
  return {0xE0, Join({Ascii("JFIF\0"sv), fields})};
}

JpegPiece JfxxWith(const Blob& fields) {
  return {0xE0, Join({Ascii("JFXX\0"sv), fields})};
}

}  // namespace sluice::test
