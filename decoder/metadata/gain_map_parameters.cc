#include "decoder/metadata/gain_map_parameters.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include "decoder/metadata/tag_directory.h"
#include "decoder/metadata/xmp.h"

namespace sluice {
namespace {

// Stands for a value that cannot be read. It fails every check of IsUsable.
constexpr double kUnreadable = std::numeric_limits<double>::quiet_NaN();
constexpr std::optional<GainMapParameters> kNoParameters;

bool IsUsable(const GainMapParameters& parameters) {
  constexpr double kBound = 0x7FFFFFFF;
  const auto within = [](double value, double lowest) {
    return value >= lowest && value <= kBound;
  };
  return within(parameters.base_headroom, 0) &&
         within(parameters.alternate_headroom, 0) &&
         std::ranges::all_of(
             parameters.channels, [&](const GainMapParameters::Channel& each) {
               return within(each.min, -kBound) && within(each.max, each.min) &&
                      within(each.gamma, 0) && each.gamma != 0 &&
                      within(each.base_offset, -kBound) &&
                      within(each.alternate_offset, -kBound);
             });
}

ParsedGainMap Checked(const GainMapParameters& parameters, uint64_t offset) {
  if (!IsUsable(parameters)) return Invalid(Code::kGainMapParameters, offset);
  return std::optional(parameters);
}

// Reads the item for one of `channel_count` channels. One item serves for all.
double RealOf(const XmpProperty& property, double fallback, size_t channel = 0,
              size_t channel_count = 1) {
  if (property.count == 0) return fallback;
  if (property.count != 1 && property.count != channel_count)
    return kUnreadable;
  return ParseXmpReal(property.values[property.count == 1 ? 0 : channel])
      .value_or(kUnreadable);
}

// Unlike std::log2, this gives the same bits everywhere. Squaring a number
// between 1 and 2 doubles its logarithm, and so reveals that one's next bit.
double StopsOf(double ratio) {
  constexpr int kFractionBits = 40;
  if (!(ratio >= 1)) return kUnreadable;
  double stops = 0;
  while (ratio >= 2) {
    ratio /= 2;
    ++stops;
  }
  double bit = 1;
  for (int i = 0; i < kFractionBits; ++i) {
    ratio *= ratio;
    bit /= 2;
    if (ratio < 2) continue;
    ratio /= 2;
    stops += bit;
  }
  return stops;
}

}  // namespace

ParsedGainMap ParseIsoGainMap(ByteReader data) {
  constexpr uint8_t kThreeChannels = 0x80;
  constexpr uint8_t kUseBaseColorSpace = 0x40;
  // libultrahdr keeps this flag from a draft of the standard.
  constexpr uint8_t kCommonDenominator = 0x08;
  const uint64_t offset = data.offset();
  const uint16_t minimum_version = data.U16();
  data.Skip(2);  // The writer's version.
  // The base image has the versions alone.
  if (data.ok() && data.empty()) return kNoParameters;
  if (minimum_version != 0) {
    return Invalid(Code::kGainMapParameters, offset,
                   {"the gain map's parameters are of the unknown version {}",
                    minimum_version});
  }
  const uint8_t flags = data.U8();
  const bool common = (flags & kCommonDenominator) != 0;
  const uint32_t common_denominator = common ? data.U32() : 0;
  const auto over_denominator = [&](double numerator) {
    const uint32_t denominator = common ? common_denominator : data.U32();
    return data.ok() && denominator != 0 ? numerator / denominator
                                         : kUnreadable;
  };
  const auto unsigned_fraction = [&] { return over_denominator(data.U32()); };
  const auto signed_fraction = [&] {
    return over_denominator(static_cast<int32_t>(data.U32()));
  };
  GainMapParameters parameters = {
      .base_headroom = unsigned_fraction(),
      .alternate_headroom = unsigned_fraction(),
      .use_base_color_space = (flags & kUseBaseColorSpace) != 0,
      .channel_count = (flags & kThreeChannels) != 0 ? 3U : 1U};
  for (size_t i = 0; i < parameters.channel_count; ++i) {
    parameters.channels[i] = {.min = signed_fraction(),
                              .max = signed_fraction(),
                              .gamma = unsigned_fraction(),
                              .base_offset = signed_fraction(),
                              .alternate_offset = signed_fraction()};
  }
  return Checked(parameters, offset);
}

ParsedGainMap ParseUltraHdrGainMap(ByteReader packet) {
  constexpr double kDefaultOffset = 1.0 / 64;
  auto properties = std::to_array<XmpProperty>({{"GainMapMin"},
                                                {"GainMapMax"},
                                                {"Gamma"},
                                                {"OffsetSDR"},
                                                {"OffsetHDR"},
                                                {"HDRCapacityMin"},
                                                {"HDRCapacityMax"},
                                                {"BaseRenditionIsHDR"}});
  ReadXmpProperties(AsText(packet.rest()), kUltraHdrNamespace, properties);
  const size_t most_items =
      std::ranges::max(properties, {}, &XmpProperty::count).count;
  if (most_items == 0) return kNoParameters;
  const auto& [min, max, gamma, sdr_offset, hdr_offset, sdr_headroom,
               hdr_headroom, base_is_hdr] = properties;
  const size_t count = most_items > 1 ? 3 : 1;
  GainMapParameters parameters = {
      .base_headroom = RealOf(sdr_headroom, 0),
      .alternate_headroom = RealOf(hdr_headroom, kUnreadable),
      .channel_count = count};
  for (size_t i = 0; i < count; ++i) {
    parameters.channels[i] = {
        .min = RealOf(min, 0, i, count),
        .max = RealOf(max, kUnreadable, i, count),
        .gamma = RealOf(gamma, 1, i, count),
        .base_offset = RealOf(sdr_offset, kDefaultOffset, i, count),
        .alternate_offset = RealOf(hdr_offset, kDefaultOffset, i, count)};
  }
  if (base_is_hdr.values[0] == "True" || base_is_hdr.values[0] == "true") {
    std::swap(parameters.base_headroom, parameters.alternate_headroom);
    for (GainMapParameters::Channel& channel : parameters.channels)
      std::swap(channel.base_offset, channel.alternate_offset);
  }
  return Checked(parameters, packet.offset());
}

ParsedGainMap ParseAppleGainMap(ByteReader packet) {
  XmpProperty headroom = {"HDRGainMapHeadroom"};
  ReadXmpProperties(AsText(packet.rest()),
                    "http://ns.apple.com/HDRGainMap/1.0/",
                    std::span(&headroom, 1));
  if (headroom.count == 0) return kNoParameters;
  return Checked({.alternate_headroom = StopsOf(RealOf(headroom, 0))},
                 packet.offset());
}

std::optional<GainMapParameters> ParseAppleMakerNote(ByteReader exif) {
  constexpr uint16_t kExifPointer = 0x8769;
  constexpr uint16_t kMakerNote = 0x927C;
  constexpr uint16_t kHdrHeadroom = 33;
  constexpr uint16_t kHdrGain = 48;
  const std::optional<TagHeader> header = ParseTagHeader(exif);
  if (!header) return std::nullopt;
  const uint32_t directory = TagDirectory(*header, header->first_directory)
                                 .Find(kExifPointer)
                                 .Integer()
                                 .value_or(0);
  ByteReader note = TagDirectory(*header, directory).Find(kMakerNote).values;

  // A name, a version and a byte order precede the directory, whose offsets
  // count from the start of the note.
  constexpr uint32_t kNoteHeaderSize = 14;
  const std::string_view text = AsText(note.rest());
  if (!text.starts_with("Apple iOS") || text.size() < kNoteHeaderSize)
    return std::nullopt;
  note.set_order(text[kNoteHeaderSize - 1] == 'I' ? ByteOrder::kLittleEndian
                                                  : ByteOrder::kBigEndian);
  const TagDirectory tags({.data = note}, kNoteHeaderSize);
  const std::optional<double> headroom = tags.Find(kHdrHeadroom).Number();
  const std::optional<double> gain = tags.Find(kHdrGain).Number();
  if (!headroom || !gain) return std::nullopt;

  // These lines are from Apple's "Applying Apple HDR effect to your photos".
  struct Line {
    double slope;
    double intercept;
  };
  const bool steep = *gain <= 0.01;
  const Line low = steep ? Line{-20, 1.8} : Line{-0.101, 1.601};
  const Line high = steep ? Line{-70, 3} : Line{-0.303, 2.303};
  const Line line = *headroom < 1 ? low : high;
  const double change = line.slope * *gain;
  const GainMapParameters parameters = {
      .alternate_headroom = std::max(line.intercept + change, 0.0)};
  return IsUsable(parameters) ? parameters : kNoParameters;
}

}  // namespace sluice
