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

// The indexes are the clockwise quarter turns, and whether a mirroring follows.
constexpr std::array<std::array<Orientation, 2>, 4> kOrientations = {{
    {Orientation::kUpright, Orientation::kMirror},
    {Orientation::kRotate90, Orientation::kTranspose},
    {Orientation::kRotate180, Orientation::kFlip},
    {Orientation::kRotate270, Orientation::kTransverse},
}};

// In `shape`, a 9 stands for any digit.
bool HasShape(std::string_view text, std::string_view shape) {
  return std::ranges::equal(text, shape, [](char c, char wanted) {
    return wanted == '9' ? c >= '0' && c <= '9' : c == wanted;
  });
}

uint32_t Decimal(std::string_view digits) {
  uint32_t value = 0;
  for (const char digit : digits) value = value * 10 + (digit - '0');
  return value;
}

uint32_t DaysIn(uint32_t year, uint32_t month) {
  constexpr std::array<uint8_t, 12> kDays = {31, 28, 31, 30, 31, 30,
                                             31, 31, 30, 31, 30, 31};
  const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
  return month == 2 && leap ? 29 : kDays[month - 1];
}

Status CheckDate(const Entry& entry, std::string_view date) {
  if (!HasShape(date, "9999-99-99")) {
    return entry.BadValue("the time stamp's date is not YYYY-MM-DD");
  }
  const uint32_t month = Decimal(date.substr(5, 2));
  if (month < 1 || month > 12) {
    return entry.BadValue("the time stamp's month cannot be {}", month);
  }
  const uint32_t day = Decimal(date.substr(8, 2));
  if (day >= 1 && day <= DaysIn(Decimal(date.substr(0, 4)), month)) return Ok();
  return entry.BadValue("the time stamp's month has no day {}", day);
}

Status CheckTime(const Entry& entry, std::string_view time) {
  if (!HasShape(time, "99:99:99.999Z")) {
    return entry.BadValue("the time stamp's time is not HH:MM:SS.mmmZ");
  }
  if (const uint32_t hour = Decimal(time.substr(0, 2)); hour > 23) {
    return entry.BadValue("the time stamp's hour cannot be {}", hour);
  }
  if (const uint32_t minute = Decimal(time.substr(3, 2)); minute > 59) {
    return entry.BadValue("the time stamp's minute cannot be {}", minute);
  }
  if (const uint32_t second = Decimal(time.substr(6, 2)); second > 59) {
    return entry.BadValue("the time stamp's second cannot be {}", second);
  }
  return Ok();
}

std::string_view OwnerOf(uint32_t tag) {
  constexpr std::array<std::string_view, 8> kOwners = {
      "iso",   "iso",      "iso",        "iso", "iso-application",
      "itu-t", "national", "application"};
  return kOwners[tag >> 21 & 7];
}

}  // namespace

Status ReadTransfer(Entry& entry, ImageHeader& picture) {
  const uint8_t code = entry.data.U8();
  const TransferCode& transfer =
      kTransferCodes[code < kTransferCodes.size() ? code : 0];
  picture.transfer = transfer.meaning;
  SLUICE_RETURN_IF_ERROR(
      entry.fields().Word("transfer", transfer.name).status());
  if (transfer.name != "reserved") return Ok();
  return entry.BadValue("transfer characteristics code {} is reserved", code);
}

Status ReadRegistration(Entry& entry, ImageHeader& picture) {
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
      {"a picture of one component may have no registration entry"});
}

Status ReadOrientation(Entry& entry, ImageHeader& picture) {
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
  if (turns >= kOrientations.size()) {
    return entry.BadValue(
        "the orientation entry has {} quarter turns, and is ignored", turns);
  }
  if (mirror > 1) {
    return entry.BadValue(
        "the orientation entry has a mirror flag of {}, and is ignored",
        mirror);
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
  const std::string_view text = AsText(stamp);
  SLUICE_RETURN_IF_ERROR(CheckDate(entry, text.substr(0, kDateSize)));
  return CheckTime(entry, text.substr(kDateSize));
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
  return defined
             ? Ok()
             : entry.BadValue(
                   "the protection entry's authenticity level {} is reserved",
                   level);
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
