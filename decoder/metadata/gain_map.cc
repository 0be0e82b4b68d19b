#include "decoder/metadata/gain_map.h"

#include <algorithm>
#include <array>

#include "decoder/metadata/exif.h"
#include "decoder/metadata/fields.h"
#include "decoder/metadata/xmp.h"

namespace sluice {
namespace {

Status ReportParameters(Context& context, const GainMapParameters& parameters) {
  SLUICE_RETURN_IF_ERROR(
      Fields(context, "gain_map")
          .Real("base_headroom", parameters.base_headroom)
          .Real("alternate_headroom", parameters.alternate_headroom)
          .Flag("use_base_color_space", parameters.use_base_color_space)
          .status());
  for (size_t i = 0; i < parameters.channel_count; ++i) {
    const GainMapParameters::Channel& channel = parameters.channels[i];
    SLUICE_RETURN_IF_ERROR(
        Fields(context, "gain_map_channel", static_cast<int32_t>(i))
            .Real("min", channel.min)
            .Real("max", channel.max)
            .Real("gamma", channel.gamma)
            .Real("base_offset", channel.base_offset)
            .Real("alternate_offset", channel.alternate_offset)
            .status());
  }
  return Ok();
}

}  // namespace

void GainMapFinder::Declare(GainMapFormat format) {
  declared_ = std::min(declared_.value_or(format), format);
}

void GainMapFinder::ReadPictureSegment(ByteReader payload) {
  if (payload.Consume(kIsoGainMapIdentifier)) {
    Declare(GainMapFormat::kIso);
  } else if (payload.Consume(kXmpIdentifier)) {
    if (XmpMentions(payload, "http://ns.adobe.com/hdr-gain-map/"))
      Declare(GainMapFormat::kUltraHdr);
  } else if (ConsumeExifIdentifier(payload) && !from_maker_note_) {
    from_maker_note_ = ParseAppleMakerNote(payload);
  }
}

void GainMapFinder::ReadFurtherSegment(uint32_t page, ByteReader payload) {
  if (page_.value_or(page) != page) return;
  if (payload.Consume(kIsoGainMapIdentifier)) {
    Keep(page, GainMapFormat::kIso, ParseIsoGainMap(payload));
  } else if (payload.Consume(kXmpIdentifier)) {
    Keep(page, GainMapFormat::kUltraHdr, ParseUltraHdrGainMap(payload));
    Keep(page, GainMapFormat::kApple, ParseAppleGainMap(payload));
    // Apple names a gain map only in that image's own packet.
    if (XmpMentions(payload, "urn:com:apple:photo:2020:aux:hdrgainmap")) {
      Declare(GainMapFormat::kApple);
      page_ = page;
      if (!reading_) Keep(page, GainMapFormat::kApple, from_maker_note_);
    }
  }
}

void GainMapFinder::Keep(uint32_t page, GainMapFormat format,
                         const ParsedGainMap& parsed) {
  if (parsed.ok()) {
    const std::optional<GainMapParameters>& parameters = *parsed;
    if (!parameters) return;
    if (!reading_ || format < reading_->format)
      reading_ = Reading{format, *parameters};
  } else if (fault_.ok()) {
    fault_ = parsed.status();
  }
  Declare(format);
  page_ = page;
}

Status GainMapFinder::Report(Context& context) const {
  constexpr std::array<std::string_view, 3> kNames = {"iso-21496-1",
                                                      "ultra-hdr", "apple"};
  if (!declared_) return Ok();
  const GainMapFormat format = reading_ ? reading_->format : *declared_;
  Fields fields(context, "gain_map");
  fields.Word("format", kNames[static_cast<size_t>(format)]);
  if (page_) fields.Integer("page", *page_);
  SLUICE_RETURN_IF_ERROR(fields.status());
  if (reading_) return ReportParameters(context, reading_->parameters);
  return fault_.ok() ? Ok() : context.Warn(Severity::kNote, fault_);
}

}  // namespace sluice
