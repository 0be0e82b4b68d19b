#include "decoder/metadata/gain_map.h"

#include <algorithm>
#include <array>

#include "decoder/metadata/fields.h"

namespace sluice {

void GainMapFinder::Declare(GainMapFormat format) {
  format_ = std::min(format_.value_or(format), format);
}

void GainMapFinder::ReadXmp(Bytes packet) {
  if (AsText(packet).find("http://ns.adobe.com/hdr-gain-map/") !=
      std::string_view::npos) {
    Declare(GainMapFormat::kUltraHdr);
  }
}

void GainMapFinder::ReadFurtherImages(Bytes piece) {
  // The end of "urn:com:apple:photo:2020:aux:hdrgainmap". Its first letter does
  // not come again, so a match can never start inside a failed one.
  constexpr std::string_view kName = "hdrgainmap";
  const std::string_view text = AsText(piece);
  for (size_t at = 0; !format_ && at < text.size(); ++at) {
    if (text[at] != kName[matched_]) {
      matched_ = 0;
      at = text.find(kName[0], at);
      if (at == std::string_view::npos) return;
    }
    if (++matched_ == kName.size()) format_ = GainMapFormat::kApple;
  }
}

Status GainMapFinder::Report(Context& context) const {
  constexpr std::array<std::string_view, 3> kNames = {"iso-21496-1",
                                                      "ultra-hdr", "apple"};
  if (!format_) return Ok();
  return Fields(context, "gain_map")
      .Word("format", kNames[static_cast<size_t>(*format_)])
      .status();
}

}  // namespace sluice
