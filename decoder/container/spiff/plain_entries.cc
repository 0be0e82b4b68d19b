#include "decoder/container/spiff/plain_entries.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

namespace sluice::spiff {
namespace {

struct TransferCode {
  std::string_view name;
  Transfer meaning;
};

constexpr std::array<TransferCode, 9> kTransferCodes = {{
    {"reserved", Transfer::kUnspecified},
    {"bt709", Transfer::kBt709},
    {"unknown", Transfer::kUnspecified},
    {"reserved", Transfer::kUnspecified},
    {"gamma-2.2", Transfer::kGamma22},
    {"gamma-2.8", Transfer::kGamma28},
    {"smpte-170m", Transfer::kSmpte170M},
    {"smpte-240m", Transfer::kSmpte240M},
    {"linear", Transfer::kLinear},
}};

// By clockwise quarter turns, then by whether a mirroring follows.
constexpr std::array<std::array<Orientation, 2>, 4> kOrientations = {{
    {Orientation::kUpright, Orientation::kMirror},
    {Orientation::kRotate90, Orientation::kTranspose},
    {Orientation::kRotate180, Orientation::kFlip},
    {Orientation::kRotate270, Orientation::kTransverse},
}};

bool IsTimeStamp(std::string_view text) {
  constexpr std::string_view kShape = "9999-99-9999:99:99.999Z";
  const bool shaped = std::ranges::equal(text, kShape, [](char c, char wanted) {
    return wanted == '9' ? c >= '0' && c <= '9' : c == wanted;
  });
  const auto within = [text](size_t at, std::string_view low,
                             std::string_view high) {
    return text.substr(at, 2) >= low && text.substr(at, 2) <= high;
  };
  return shaped && within(5, "01", "12") && within(8, "01", "31") &&
         within(10, "00", "24") && within(13, "00", "59") &&
         within(16, "00", "60");
}

std::string_view OwnerOf(uint32_t tag) {
  constexpr std::array<std::string_view, 8> kOwners = {
      "iso",   "iso",      "iso",        "iso", "iso-application",
      "itu-t", "national", "application"};
  return kOwners[tag >> 21 & 7];
}

}  // namespace

Status ReadTransfer(Entry& entry, Picture& picture) {
  const uint8_t code = entry.data.U8();
  const TransferCode& transfer =
      kTransferCodes[code < kTransferCodes.size() ? code : 0];
  picture.transfer = transfer.meaning;
  SLUICE_RETURN_IF_ERROR(
      entry.fields().Word("transfer", transfer.name).status());
  if (transfer.name != "reserved") return Ok();
  return entry.BadValue("transfer characteristics code {} is reserved", code);
}

Status ReadRegistration(Entry& entry, Picture& picture) {
  const Bytes shifts = entry.data.Take(picture.components);
  for (size_t c = 0; c < shifts.size(); ++c) {
    const Siting siting = {.right = static_cast<uint8_t>(shifts[c] & 15),
                           .down = static_cast<uint8_t>(shifts[c] >> 4)};
    if (c < picture.registration.size()) picture.registration[c] = siting;
    SLUICE_RETURN_IF_ERROR(
        Fields(entry.context, KindOf(entry.tag).group, static_cast<int32_t>(c))
            .Integer("right", siting.right)
            .Integer("down", siting.down)
            .status());
  }
  if (picture.components > 1) return Ok();
  picture.registration = {};
  return entry.context.Deviation(
      Code::kSpiffEntryMisplaced, entry.offset,
      {"a picture of one component has no registration"});
}

Status ReadOrientation(Entry& entry, Picture& picture) {
  const uint8_t turns = entry.data.U8();
  const uint8_t mirror = entry.data.U8();
  SLUICE_RETURN_IF_ERROR(entry.fields()
                             .Integer("quarter_turns", turns)
                             .Flag("mirror", mirror != 0)
                             .status());
  if (picture.profile == Profile::kBase ||
      picture.profile == Profile::kProgressive) {
    SLUICE_RETURN_IF_ERROR(
        entry.context.Deviation(Code::kSpiffProfile, entry.offset,
                                {"SPIFF profile {} allows no orientation entry",
                                 static_cast<uint64_t>(picture.profile)}));
  }
  if (turns >= kOrientations.size() || mirror > 1) {
    return entry.BadValue(
        "the orientation entry is out of range, and is ignored");
  }
  picture.orientation = kOrientations[turns][mirror];
  return Ok();
}

Status ReadTimeStamp(Entry& entry) {
  constexpr size_t kDateSize = 10;
  const Bytes stamp = entry.data.Take(KindOf(entry.tag).fixed_size);
  SLUICE_RETURN_IF_ERROR(entry.fields()
                             .Text("date", stamp.first(kDateSize))
                             .Text("time", stamp.subspan(kDateSize))
                             .status());
  if (IsTimeStamp(AsText(stamp))) return Ok();
  return entry.BadValue("the time stamp is not YYYY-MM-DD and HH:MM:SS.mmmZ");
}

Status ReadProtection(Entry& entry) {
  constexpr std::array<std::string_view, 4> kLevels = {
      "unknown", "master", "unmodified-part", "modified"};
  const uint8_t level = entry.data.U8();
  const bool defined = level < kLevels.size();
  SLUICE_RETURN_IF_ERROR(
      entry.fields()
          .Word("authenticity", defined ? kLevels[level] : "reserved")
          .Integer("copyright_id", entry.data.U8())
          .status());
  return defined ? Ok()
                 : entry.BadValue("authenticity level {} is reserved", level);
}

Status ReadSetReference(Entry& entry) {
  Fields fields = entry.fields();
  for (const std::string_view name : {"first", "second", "third"}) {
    fields.Integer(name, entry.data.U32());
  }
  return fields.status();
}

Status ReadContactNumbers(Entry& entry) {
  Fields fields = entry.fields();
  fields.Integer("country", entry.data.U16());
  fields.Integer("authority", entry.data.U16());
  fields.Integer("identifier", entry.data.U32());
  return fields.status();
}

Status ReadUnknown(Entry& entry) {
  const auto tag = static_cast<uint32_t>(entry.tag);
  const Bytes data = entry.data.Take(entry.data.size());
  SLUICE_RETURN_IF_ERROR(entry.fields()
                             .Integer("tag", tag)
                             .Word("owner", OwnerOf(tag))
                             .Integer("size", data.size())
                             .status());
  if (tag >> 24 == 0) return Ok();
  return entry.context.Deviation(Code::kSpiffEntryTag, entry.offset);
}

}  // namespace sluice::spiff
