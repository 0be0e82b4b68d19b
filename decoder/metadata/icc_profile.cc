#include "decoder/metadata/icc_profile.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "decoder/base/memory.h"
#include "decoder/metadata/fields.h"
#include "decoder/metadata/icc_mender.h"
#include "decoder/metadata/text.h"
#include "decoder/syntax/icc_layout.h"

namespace sluice {
namespace {

constexpr size_t kSignatureSize = 4;
constexpr size_t kLongestDescription = 512;

std::string_view ReadSignature(ByteReader& reader) {
  return AsText(reader.Take(kSignatureSize));
}

// A profile put together from chunks has no file offsets inside it, so every
// fault is placed at its start.
Status Broken(const ByteReader& profile, Detail detail) {
  return Invalid(Code::kIccProfile, profile.offset(), detail);
}

// Returns the description tag's data, or nothing.
Result<Bytes> CheckTagTable(const ByteReader& profile) {
  const uint64_t count = profile.Slice(icc::kHeaderSize, 4).U32();
  const uint64_t table_start = icc::kTagTableOffset;
  ByteReader table = profile.Slice(table_start, count * icc::kTagEntrySize);
  if (!table.ok() || count == 0) {
    return Broken(profile, {"the colour profile cannot have {} tags, and is "
                            "dropped",
                            count});
  }
  const uint64_t data_start = table_start + table.size();
  Bytes description;
  for (uint64_t index = 0; index < count; ++index) {
    const std::string_view signature = ReadSignature(table);
    const uint32_t offset = table.U32();
    const ByteReader data = profile.Slice(offset, table.U32());
    if (!data.ok() || (!data.empty() && offset < data_start)) {
      return Broken(profile, {"tag {} of the colour profile lies outside its "
                              "data; the profile is dropped",
                              index});
    }
    if (signature == "desc" && description.empty()) description = data.rest();
  }
  return description;
}

// Version 2 has textDescriptionType, and version 4 multiLocalizedUnicodeType,
// of which the first language is taken.
void AddDescription(Bytes tag, Fields& fields) {
  const ByteReader whole(tag, 0);
  ByteReader reader = whole;
  const std::string_view type = ReadSignature(reader);
  reader.Skip(4);  // Reserved.
  const uint32_t count = reader.U32();
  if (count == 0) return;
  if (type == "desc") {
    const size_t length = std::min<size_t>(count, kLongestDescription);
    fields.Text("description", CutAtNul(reader.TakeUpTo(length)));
  } else if (type == "mluc") {
    reader.Skip(8);  // Record size, language and country.
    const uint32_t length = reader.U32();
    const ByteReader text = whole.Slice(reader.U32(), length);
    if (!reader.ok() || !text.ok()) return;
    std::array<char, kLongestDescription> utf8 = {};
    fields.Word("description", Utf16ToUtf8(text.rest(), utf8));
  }
}

Status ReportFields(Context& context, const IccProfile& profile) {
  Fields fields(context, "icc");
  fields.Integer("size", profile.data.size())
      .Integer("major_version", profile.major_version)
      .Integer("minor_version", profile.minor_version)
      .Text("device_class", CutAtNul(AsBytes(profile.device_class)))
      .Text("color_space", CutAtNul(AsBytes(profile.color_space)));
  AddDescription(profile.description, fields);
  return fields.status();
}

}  // namespace

Result<IccProfile> ParseIccProfile(ByteReader bytes) {
  bytes.set_order(ByteOrder::kBigEndian);
  IccProfile profile;
  ByteReader header = bytes.Slice(0, icc::kHeaderSize);
  const uint32_t size = header.U32();
  header.Skip(4);  // Preferred color management module.
  profile.major_version = header.U8();
  profile.minor_version = header.U8() >> 4;
  header.Skip(2);  // Reserved.
  profile.device_class = ReadSignature(header);
  profile.color_space = ReadSignature(header);
  header.Skip(16);  // Connection space and date.
  if (ReadSignature(header) != "acsp") {
    return Broken(bytes, {"the colour profile has no ICC header, and is "
                          "dropped"});
  }
  const ByteReader declared = bytes.Slice(0, size);
  if (!declared.ok()) {
    return Broken(bytes, {"the colour profile has {} of its {} bytes, and is "
                          "dropped",
                          bytes.size(), size});
  }
  profile.data = declared.rest();
  SLUICE_ASSIGN_OR_RETURN(profile.description, CheckTagTable(declared));
  return profile;
}

bool IccProfileSuits(const IccProfile& profile, ColorSpace color_space) {
  // These classes map between spaces or name colors; none describes a picture.
  for (const std::string_view other : {"link", "abst", "nmcl"}) {
    if (profile.device_class == other) return false;
  }
  switch (color_space) {
    case ColorSpace::kGray:
    case ColorSpace::kGrayInverted:
      // Browsers turn gray into RGB, and apply such a profile to that.
      return profile.color_space == "GRAY" || profile.color_space == "RGB ";
    case ColorSpace::kRgb:
    case ColorSpace::kYCbCr:
    case ColorSpace::kPhotoYcc:
      return profile.color_space == "RGB ";
    case ColorSpace::kCmy:
      return profile.color_space == "CMY ";
    case ColorSpace::kCmyk:
    case ColorSpace::kCmykInverted:
    case ColorSpace::kYcck:
    case ColorSpace::kYcckInverted:
      return profile.color_space == "CMYK";
    case ColorSpace::kCieLab:
    case ColorSpace::kCieLabSigned:
      return profile.color_space == "Lab ";
    case ColorSpace::kUnknown:
      // An n-color profile, such as "6CLR", is all that explains such samples.
      return profile.color_space.ends_with("CLR");
  }
  return false;
}

Status ReportIccProfile(Context& context, ByteReader bytes,
                        ColorSpace color_space, bool* delivered) {
  const uint64_t offset = bytes.offset();
  Buffer<uint8_t> copy;
  SLUICE_RETURN_IF_ERROR(
      copy.AllocateUninitialized(context.budget(), bytes.size()));
  CopyTo(bytes.rest(), copy.span());
  const MendedProfile mended = MendIccProfile(copy.span());
  // The original tells best what is wrong with a profile beyond mending.
  const Result<IccProfile> profile = ParseIccProfile(
      mended.data.empty() ? bytes : ByteReader(mended.data, offset));
  if (!profile.ok()) {
    return context.Warn(Severity::kDeviation, profile.status());
  }
  if (!IccProfileSuits(*profile, color_space)) {
    return context.Note(Code::kIccUnsuitable, offset);
  }
  if (mended.lost_tags != 0) {
    SLUICE_RETURN_IF_ERROR(
        context.Deviation(Code::kIccHeader, offset,
                          {"the colour profile is used without the tags that "
                           "lie outside its data: {}",
                           mended.lost_tags}));
  } else if (mended.fault != nullptr) {
    SLUICE_RETURN_IF_ERROR(
        context.Habit(Code::kIccHeader, offset, {mended.fault}));
  }
  if (delivered != nullptr) *delivered = true;
  SLUICE_RETURN_IF_ERROR(
      context.Emit(Metadata{MetadataKind::kIccProfile, offset, profile->data}));
  return ReportFields(context, *profile);
}

}  // namespace sluice
