#include "rewrite/metadata/icc_rebuilder.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <span>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/syntax/icc_layout.h"
#include "rewrite/metadata/icc_tags.h"

namespace sluice::rewrite {
namespace {

constexpr std::array<uint32_t, 3> kD50 = {0xF6D6, 0x10000, 0xD32D};

struct KeptTag {
  std::string_view name;
  IccTagRole role;
  // Only in profiles of so many channels; zero for all.
  uint8_t channels = 0;
};

// Color engines derive the black point from the tables toward the device.
constexpr std::array<KeptTag, 16> kKeptTags = {{
    {"wtpt", IccTagRole::kColor},
    {"chad", IccTagRole::kAdaptation},
    {"cicp", IccTagRole::kCodePoints, 3},
    {"rXYZ", IccTagRole::kColor, 3},
    {"gXYZ", IccTagRole::kColor, 3},
    {"bXYZ", IccTagRole::kColor, 3},
    {"rTRC", IccTagRole::kCurve, 3},
    {"gTRC", IccTagRole::kCurve, 3},
    {"bTRC", IccTagRole::kCurve, 3},
    {"kTRC", IccTagRole::kCurve, 1},
    {"A2B0", IccTagRole::kToConnection},
    {"A2B1", IccTagRole::kToConnection},
    {"A2B2", IccTagRole::kToConnection},
    {"B2A0", IccTagRole::kToDevice},
    {"B2A1", IccTagRole::kToDevice},
    {"B2A2", IccTagRole::kToDevice},
}};

// ICC.1 7.2: the fields that affect colors.
struct ProfileHeader {
  bool version_4 = false;
  std::string_view device_class;
  std::string_view color_space;
  std::string_view connection_space;
  uint32_t intent = 0;
};

// Color engines take no notice of the class, or of a version that they do not
// know.
std::optional<ProfileHeader> ReadProfileHeader(const ByteReader& profile) {
  constexpr std::array<std::string_view, 4> kClasses = {"scnr", "mntr", "prtr",
                                                        "spac"};
  const uint32_t intent = profile.Slice(icc::kIntentOffset, 4).U32();
  ProfileHeader header = {
      .version_4 = profile.Slice(8, 1).U8() >= 4,
      .device_class = AsText(profile.Slice(12, 4).rest()),
      .color_space = AsText(profile.Slice(16, 4).rest()),
      .connection_space = AsText(profile.Slice(20, 4).rest()),
      .intent = intent <= icc::kLastIntent ? intent : 0};
  if (std::ranges::count(kClasses, header.device_class) == 0)
    header.device_class = "scnr";
  if (header.connection_space != "XYZ " && header.connection_space != "Lab ")
    return std::nullopt;
  return header;
}

void WriteProfileHeader(const ProfileHeader& header, uint64_t size,
                        ByteWriter& out) {
  out.U32(size);
  out.Zeros(4);
  out.U32(header.version_4 ? 0x04400000 : 0x02400000);
  out.Text(header.device_class);
  out.Text(header.color_space);
  out.Text(header.connection_space);
  for (const int date_part : {2000, 1, 1, 0, 0, 0}) out.U16(date_part);
  out.Text("acsp");
  out.Zeros(24);  // Platform, flags, maker, model and attributes.
  out.U32(header.intent);
  for (const uint32_t value : kD50) out.U32(value);
  out.Zeros(48);  // Creator, identifier and reserved.
}

// ICC.1 requires a description and a copyright, and some programs insist.
void WriteFixedText(std::string_view name, bool version_4, ByteWriter& out) {
  const std::string_view text = name == "desc" ? "Sanitized" : "-";
  if (version_4) {
    out.Text("mluc");
    for (const int field : {0, 1, 12}) out.U32(field);
    out.Text("enUS");
    out.U32(2 * text.size());
    out.U32(28);
    for (const char letter : text) out.U16(letter);
    return;
  }
  out.Text(name == "desc" ? "desc" : "text");
  out.U32(0);
  if (name == "desc") out.U32(text.size() + 1);
  out.Text(text);
  // The terminator, and a description's empty Unicode and Macintosh forms.
  out.Zeros(name == "desc" ? 79 : 1);
}

// The new profile's tags. Those with equal data share it.
class TagTable {
 public:
  explicit TagTable(Budget& budget) : body_(budget) {}

  Status Add(std::string_view name, Bytes data) {
    Tag tag = {name, body_.bytes().size(), data.size()};
    for (const Tag& other : tags()) {
      const Bytes held = body_.bytes().subspan(other.offset, other.size);
      if (AsText(held) == AsText(data)) tag.offset = other.offset;
    }
    if (tag.offset == body_.size()) body_.Write(data);
    body_.Align(4);
    tags_[count_++] = tag;
    return body_.status();
  }

  // Empty if there is no such tag.
  Bytes Find(std::string_view name) const {
    const auto tag = std::ranges::find(tags(), name, &Tag::name);
    return tag == tags().end() ? Bytes()
                               : body_.bytes().subspan(tag->offset, tag->size);
  }
  bool Has(std::string_view name) const { return !Find(name).empty(); }

  bool HasTables() const {
    return std::ranges::any_of(
        tags(), [](const Tag& tag) { return tag.name[1] == '2'; });
  }

  uint64_t profile_size() const { return BodyOffset() + body_.size(); }

  void Write(ByteWriter& out) const {
    out.U32(count_);
    for (const Tag& tag : tags()) {
      out.Text(tag.name);
      out.U32(BodyOffset() + tag.offset);
      out.U32(tag.size);
    }
    out.Write(body_.bytes());
  }

 private:
  struct Tag {
    std::string_view name;
    size_t offset = 0;
    size_t size = 0;
  };

  std::span<const Tag> tags() const { return std::span(tags_).first(count_); }
  uint64_t BodyOffset() const {
    return icc::kTagTableOffset + count_ * icc::kTagEntrySize;
  }

  MemoryWriter body_;
  std::array<Tag, kKeptTags.size() + 2> tags_ = {};
  size_t count_ = 0;
};

Status AddFixedTexts(Budget& budget, const ProfileHeader& header,
                     TagTable& table) {
  for (const std::string_view name : {"desc", "cprt"}) {
    MemoryWriter data(budget);
    WriteFixedText(name, header.version_4, data);
    SLUICE_RETURN_IF_ERROR(data.status());
    SLUICE_RETURN_IF_ERROR(table.Add(name, data.bytes()));
  }
  return Ok();
}

Status WriteProfile(const ProfileHeader& header, const TagTable& table,
                    ByteWriter& out) {
  WriteProfileHeader(header, table.profile_size(), out);
  table.Write(out);
  return out.status();
}

// Whether equal red, green and blue give D50 scaled by the one curve.
bool KeepsGrayNeutral(const TagTable& table) {
  constexpr int64_t kTolerance = 0x10000 / 256;
  const std::string_view curve = AsText(table.Find("gTRC"));
  if (table.Has("A2B0") || AsText(table.Find("rTRC")) != curve ||
      AsText(table.Find("bTRC")) != curve) {
    return false;
  }
  for (size_t axis = 0; axis < kD50.size(); ++axis) {
    int64_t sum = 0;
    for (const std::string_view name : {"rXYZ", "gXYZ", "bXYZ"}) {
      sum += static_cast<int32_t>(
          ByteReader(table.Find(name), 0).Slice(8 + 4 * axis, 4).U32());
    }
    if (std::abs(sum - kD50[axis]) > kTolerance) return false;
  }
  return true;
}

Status WriteGrayProfile(Budget& budget, ProfileHeader header,
                        const TagTable& rgb, ByteWriter& out) {
  header.color_space = "GRAY";
  TagTable gray(budget);
  SLUICE_RETURN_IF_ERROR(AddFixedTexts(budget, header, gray));
  for (const std::string_view name : {"wtpt", "chad"}) {
    if (rgb.Has(name)) SLUICE_RETURN_IF_ERROR(gray.Add(name, rgb.Find(name)));
  }
  SLUICE_RETURN_IF_ERROR(gray.Add("kTRC", rgb.Find("gTRC")));
  return WriteProfile(header, gray, out);
}

}  // namespace

uint8_t IccChannels(Bytes profile) {
  const std::string_view space =
      AsText(ByteReader(profile, 0).Slice(16, 4).rest());
  if (space == "GRAY") return 1;
  if (space == "RGB ") return 3;
  return space == "CMYK" ? 4 : 0;
}

Bytes FindIccTag(Bytes profile, std::string_view name) {
  const ByteReader whole(profile, 0);
  const uint64_t count = whole.Slice(icc::kHeaderSize, 4).U32();
  ByteReader table =
      whole.Slice(icc::kTagTableOffset, count * icc::kTagEntrySize);
  while (!table.empty()) {
    ByteReader entry = table.Split(icc::kTagEntrySize);
    if (!entry.Consume(name)) continue;
    ByteReader tag = whole;
    tag.Skip(entry.U32());
    return tag.Slice(0, entry.U32()).empty() ? Bytes() : tag.rest();
  }
  return {};
}

Result<IccVerdict> RebuildIccProfile(Budget& budget, Bytes profile,
                                     ByteWriter& out, IccTarget target) {
  const ByteReader old(profile, 0);
  std::optional<ProfileHeader> header = ReadProfileHeader(old);
  const uint8_t channels = IccChannels(profile);
  if (!header || channels == 0) return IccVerdict::kUnusable;

  IccVerdict verdict = IccVerdict::kSound;
  TagTable table(budget);
  SLUICE_RETURN_IF_ERROR(AddFixedTexts(budget, *header, table));
  for (const KeptTag& tag : kKeptTags) {
    const Bytes old_data = FindIccTag(profile, tag.name);
    if (old_data.empty() || (tag.channels != 0 && tag.channels != channels))
      continue;
    MemoryWriter data(budget);
    const bool usable = RebuildIccTag(old_data, tag.role, channels, data);
    SLUICE_RETURN_IF_ERROR(data.status());
    if (!usable) {
      verdict = IccVerdict::kAltered;
      continue;
    }
    SLUICE_RETURN_IF_ERROR(table.Add(tag.name, data.bytes()));
    if (table.profile_size() > kMaxIccProfileSize) return IccVerdict::kUnusable;
  }
  if (!icc::DefinesColors(
          [&](std::string_view name) { return table.Has(name); })) {
    return IccVerdict::kUnusable;
  }
  if (channels == 3 && !table.Has("A2B0") &&
      header->connection_space != "XYZ ") {
    // A matrix leads to XYZ whatever the header says, but a table does not.
    if (table.HasTables()) return IccVerdict::kUnusable;
    header->connection_space = "XYZ ";
    verdict = IccVerdict::kAltered;
  }
  if (target == IccTarget::kGray && channels == 3 && KeepsGrayNeutral(table)) {
    SLUICE_RETURN_IF_ERROR(WriteGrayProfile(budget, *header, table, out));
    return IccVerdict::kAltered;
  }
  SLUICE_RETURN_IF_ERROR(WriteProfile(*header, table, out));
  return verdict;
}

}  // namespace sluice::rewrite
