#include "rewrite/metadata/gain_map_metadata.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <variant>

#include "decoder/metadata/xmp.h"

namespace sluice::rewrite {
namespace {

using GainChannel = GainMapParameters::Channel;

constexpr std::string_view kAppleNamespace =
    "http://ns.apple.com/HDRGainMap/1.0/";

struct ChannelNumber {
  std::string_view field;
  std::string_view xmp_name;
  double GainChannel::* member;
  double lowest;
};

// No number may be larger than this. A gain of so many stops is far beyond any
// display, and still within a float.
constexpr double kLargestGainNumber = 64;

// These are in the order of ISO 21496-1's segment.
constexpr std::array<ChannelNumber, 5> kChannelNumbers = {{
    {"min", "GainMapMin", &GainChannel::min, -kLargestGainNumber},
    {"max", "GainMapMax", &GainChannel::max, -kLargestGainNumber},
    {"gamma", "Gamma", &GainChannel::gamma, 1 / kLargestGainNumber},
    {"base_offset", "OffsetSDR", &GainChannel::base_offset,
     -kLargestGainNumber},
    {"alternate_offset", "OffsetHDR", &GainChannel::alternate_offset,
     -kLargestGainNumber},
}};

// A number keeps the 24 bits of a float, as its readers do, down to 2^-31. So
// its fraction has a power of two below, and holds none of the input's bytes.
struct BinaryFraction {
  explicit BinaryFraction(double number) {
    constexpr double kLargestNumerator = 1 << 24;
    while (denominator < 1U << 31 &&
           std::abs(number) * denominator * 2 <= kLargestNumerator)
      denominator *= 2;
    numerator = static_cast<int32_t>(std::round(number * denominator));
    for (; denominator > 1 && numerator % 2 == 0; denominator /= 2)
      numerator /= 2;
  }

  double value() const { return static_cast<double>(numerator) / denominator; }
  void Write(ByteWriter& out) const {
    out.U32(static_cast<uint32_t>(numerator));
    out.U32(denominator);
  }

  int32_t numerator = 0;
  uint32_t denominator = 1;
};

}  // namespace

void GainMapMetadata::ReadField(const Field& field) {
  const auto* number = std::get_if<double>(&field.value);
  if (field.group == "gain_map") {
    if (const auto* page = std::get_if<int64_t>(&field.value);
        page && field.name == "page")
      page_ = static_cast<uint32_t>(*page);
    if (const auto* flag = std::get_if<bool>(&field.value);
        flag && field.name == "use_base_color_space")
      parameters_.use_base_color_space = *flag;
    if (number == nullptr) return;
    has_parameters_ = true;
    if (field.name == "base_headroom") parameters_.base_headroom = *number;
    if (field.name == "alternate_headroom")
      parameters_.alternate_headroom = *number;
  } else if (field.group == "gain_map_channel" && number != nullptr) {
    parameters_.channel_count = static_cast<size_t>(field.index) + 1;
    for (const ChannelNumber& each : kChannelNumbers) {
      if (field.name == each.field)
        parameters_.channels[field.index].*each.member = *number;
    }
  }
}

void GainMapMetadata::ReadPictureExif(Bytes exif) {
  if (note_stops_) return;
  const std::optional<GainMapParameters> parsed =
      ParseAppleMakerNote({exif, 0});
  if (parsed && parsed->alternate_headroom <= kLargestGainNumber)
    note_stops_ = parsed->alternate_headroom;
}

void GainMapMetadata::ReadOwnXmp(std::string_view packet) {
  constexpr double kLargestHeadroom = 1 << 16;
  auto properties = std::to_array<XmpProperty>(
      {{"HDRGainMapHeadroom"}, {"HDRGainMapVersion"}});
  ReadXmpProperties(packet, kAppleNamespace, properties);
  const double headroom = ParseXmpReal(properties[0].values[0]).value_or(0);
  if (!xmp_headroom_ && headroom >= 1 && headroom <= kLargestHeadroom)
    xmp_headroom_ = std::round(headroom * 1e6) / 1e6;
  if (properties[1].values[0] == "131072") apple_version_ = 0x20000;
}

bool GainMapMetadata::usable() const {
  if (!has_parameters_) return false;
  if (is_apple()) return note_stops_ || xmp_headroom_;
  for (const GainChannel& channel : parameters_.channels) {
    for (const ChannelNumber& each : kChannelNumbers) {
      const double number = channel.*each.member;
      if (number < each.lowest || number > kLargestGainNumber) return false;
    }
  }
  return std::max(parameters_.base_headroom, parameters_.alternate_headroom) <=
         kLargestGainNumber;
}

void GainMapMetadata::WritePictureIso(ByteWriter& out) const {
  // The lowest version that can read it, and the writer's, are both zero.
  if (!is_apple()) out.Zeros(4);
}

void GainMapMetadata::WriteOwnIso(ByteWriter& out) const {
  if (is_apple()) return;
  WritePictureIso(out);
  out.U8((parameters_.channel_count == 3 ? 0x80 : 0) |
         (parameters_.use_base_color_space ? 0x40 : 0));
  BinaryFraction(parameters_.base_headroom).Write(out);
  BinaryFraction(parameters_.alternate_headroom).Write(out);
  for (const GainChannel& channel :
       std::span(parameters_.channels).first(parameters_.channel_count)) {
    for (const ChannelNumber& each : kChannelNumbers)
      BinaryFraction(channel.*each.member).Write(out);
  }
}

void GainMapMetadata::WriteOwnXmp(XmpWriter& xmp) const {
  if (is_apple()) WriteAppleXmp(xmp);
  if (!suits_ultra_hdr()) return;
  const auto rounded = [](double number) {
    return BinaryFraction(number).value();
  };
  xmp.UseNamespace("hdrgm", kUltraHdrNamespace);
  xmp.Attribute("Version", "1.0");
  xmp.Attribute("BaseRenditionIsHDR", "False");
  xmp.Attribute("HDRCapacityMin", rounded(parameters_.base_headroom));
  xmp.Attribute("HDRCapacityMax", rounded(parameters_.alternate_headroom));
  for (const ChannelNumber& each : kChannelNumbers) {
    if (parameters_.channel_count == 1) {
      xmp.Attribute(each.xmp_name,
                    rounded(parameters_.channels[0].*each.member));
      continue;
    }
    xmp.Markup({"<hdrgm:", each.xmp_name, "><rdf:Seq>"});
    for (const GainChannel& channel : parameters_.channels) {
      xmp.Markup({"<rdf:li>"})
          .Number(rounded(channel.*each.member))
          .Markup({"</rdf:li>"});
    }
    xmp.Markup({"</rdf:Seq></hdrgm:", each.xmp_name, ">"});
  }
}

// libultrahdr finds these only as elements, not as attributes.
void GainMapMetadata::WriteAppleXmp(XmpWriter& xmp) const {
  xmp.UseNamespace("apdi", "http://ns.apple.com/pixeldatainfo/1.0/");
  xmp.UseNamespace("HDRGainMap", kAppleNamespace);
  xmp.Markup(
      {"<apdi:AuxiliaryImageType>urn:com:apple:photo:2020:aux:hdrgainmap"
       "</apdi:AuxiliaryImageType>"});
  const auto element = [&xmp](std::string_view name, double number) {
    xmp.Markup({"<HDRGainMap:", name, ">"})
        .Number(number)
        .Markup({"</HDRGainMap:", name, ">"});
  };
  element("HDRGainMapVersion", apple_version_);
  if (xmp_headroom_) element("HDRGainMapHeadroom", *xmp_headroom_);
}

void GainMapMetadata::WritePictureXmp(uint32_t gain_map_size,
                                      XmpWriter& xmp) const {
  if (!suits_ultra_hdr()) return;
  constexpr std::string_view kItem =
      R"(<rdf:li rdf:parseType="Resource"><Container:Item Item:Mime="image/jpeg")";
  xmp.UseNamespace("Container", "http://ns.google.com/photos/1.0/container/");
  xmp.UseNamespace("Item", "http://ns.google.com/photos/1.0/container/item/");
  xmp.UseNamespace("hdrgm", kUltraHdrNamespace);
  xmp.Attribute("Version", "1.0");
  xmp.Markup({"<Container:Directory><rdf:Seq>", kItem,
              R"( Item:Semantic="Primary"/></rdf:li>)", kItem,
              R"( Item:Semantic="GainMap" Item:Length=")"})
      .Number(gain_map_size)
      .Markup({R"("/></rdf:li></rdf:Seq></Container:Directory>)"});
}

// The note has only tags 33 and 48. With 1 in the first, the stops are a
// falling function of the second (see ParseAppleMakerNote), which is inverted
// here.
void GainMapMetadata::WriteMakerNote(ByteWriter& out) const {
  if (!is_apple() || !note_stops_) return;
  constexpr uint32_t kSignedRational = 10;
  constexpr uint32_t kValuesOffset = 14 + 2 + 2 * 12 + 4;
  constexpr int32_t kDenominator = 10'000'000;
  const double stops = *note_stops_;
  const double gain = stops >= 2.29999 ? std::min((3 - stops) / 70, 0.01)
                                       : (2.303 - stops) / 0.303;
  out.Text({"Apple iOS\0\0\1MM", 14});
  out.U16(2);
  for (const uint32_t index : {0, 1}) {
    out.U16(index == 0 ? 33 : 48);
    out.U16(kSignedRational);
    out.U32(1);
    out.U32(kValuesOffset + 8 * index);
  }
  out.U32(0);  // No directory follows.
  const auto numerator = static_cast<int32_t>(std::round(gain * kDenominator));
  for (const int32_t number : {1, 1, numerator, kDenominator})
    out.U32(static_cast<uint32_t>(number));
}

}  // namespace sluice::rewrite
