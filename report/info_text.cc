#include <algorithm>
#include <span>

#include "report/description.h"
#include "report/names.h"
#include "report/text.h"

namespace sluice::report {
namespace {

using std::to_string;

// XMP packets run to many kilobytes; the JSON has all of them.
constexpr size_t kXmpShown = 200;

std::string Row(std::string_view label, std::string_view value) {
  constexpr size_t kLabelWidth = 14;
  const std::string gap(kLabelWidth - std::min(label.size(), kLabelWidth), ' ');
  return Join(label, ":", gap, value, "\n");
}

std::string Dimensions(Size size) {
  return Join(to_string(size.width), " x ", to_string(size.height));
}

std::string Extent(uint64_t offset, uint64_t size) {
  return Join(to_string(size), " bytes at byte ", to_string(offset));
}

std::string Reals(std::span<const double> values) {
  std::string text;
  for (const double value : values) text += Join(" ", FormatReal(value));
  return text;
}

std::string ValueText(int64_t value) { return to_string(value); }
std::string ValueText(double value) { return FormatReal(value); }
std::string ValueText(bool value) { return value ? "yes" : "no"; }
std::string ValueText(const Description::Text& text,
                      size_t most = std::string::npos) {
  const bool cut = text.truncated || text.utf8.size() > most;
  return Join(EscapeForTerminal(Prefix(text.utf8, most)), cut ? "..." : "");
}

std::string ComponentsText(const ImageInfo& image) {
  std::string text;
  for (const ComponentInfo& component :
       std::span(image.components).first(image.component_count)) {
    text += Join(text.empty() ? "" : ", ", "id ", to_string(component.id), " ",
                 to_string(component.horizontal), "x",
                 to_string(component.vertical));
  }
  return Join(to_string(image.component_count), " (", text, ")");
}

std::string ColorText(const ImageInfo& image) {
  const std::string_view subsampling = SubsamplingName(image);
  std::string text =
      Row("color space", Join(Name(image.color_space),
                              subsampling.empty() ? "" : " ", subsampling));
  text += Row("components", ComponentsText(image));
  if (image.ycbcr != YCbCrEncoding()) {
    text += Row("ycbcr", Join("luma", Reals(image.ycbcr.luma), ", reference",
                              Reals(image.ycbcr.reference)));
  }
  if (image.alpha != Alpha::kNone) text += Row("alpha", Name(image.alpha));
  if (EffectiveTransfer(image) != Transfer::kUnspecified) {
    text += Row("transfer", Name(EffectiveTransfer(image)));
  }
  return text;
}

std::string ImageText(const ImageInfo& image) {
  std::string text = Row("container", Name(image.container));
  text += Row("size", Dimensions({image.width, image.height}));
  text += Row("precision", Join(to_string(image.precision),
                                image.precision == 1 ? " bit" : " bits"));
  text += Row("coding",
              Join(Name(image.coding), image.arithmetic ? ", arithmetic" : "",
                   image.hierarchical ? ", hierarchical" : "",
                   image.multi_scan ? ", several scans" : ""));
  text += ColorText(image);
  text +=
      Row("orientation", Join(to_string(static_cast<int>(image.orientation)),
                              " (", Name(image.orientation), ")"));
  if (image.density.unit != DensityUnit::kUnknown) {
    text += Row("density", Join(FormatReal(image.density.x), " x ",
                                FormatReal(image.density.y), " ",
                                Name(image.density.unit)));
  }
  return text;
}

std::string ItemText(const Description::Field& field) {
  return Join(field.group,
              field.index < 0 ? "" : Join("[", to_string(field.index), "]"),
              ".", field.name, ": ",
              std::visit([](const auto& value) { return ValueText(value); },
                         field.value));
}

std::string ItemText(const Description::Metadata& metadata) {
  std::string text =
      Join(Name(metadata.kind), ", ", Extent(metadata.offset, metadata.size));
  if (!metadata.text) return text;
  const size_t most =
      metadata.kind == MetadataKind::kXmp ? kXmpShown : std::string::npos;
  return Join(text, ": ", ValueText(*metadata.text, most));
}

std::string ItemText(const Description::Thumbnail& thumbnail) {
  return Join(
      to_string(thumbnail.index), ": ", thumbnail.source, ", ",
      thumbnail.coding,
      thumbnail.size.width == 0 ? "" : ", " + Dimensions(thumbnail.size),
      ", at byte ", to_string(thumbnail.offset));
}

std::string ItemText(const Description::Page& page) {
  return Join(to_string(page.index), ": ", Dimensions(page.size), ", ",
              page.compression, ", at byte ", to_string(page.offset));
}

std::string ItemText(const Description::Scan& scan) {
  const ScanInfo& info = scan.info;
  std::string text =
      Join(Extent(info.offset, info.end_offset - info.offset), ", components");
  for (const uint8_t index : scan.components) text += " " + to_string(index);
  text += Join(", Ss ", to_string(info.spectral_start), " Se ",
               to_string(info.spectral_end), " Ah ",
               to_string(info.approximation_high), " Al ",
               to_string(info.approximation_low));
  if (info.restart_interval == 0) return text;
  return Join(text, ", restart interval ", to_string(info.restart_interval));
}

std::string ItemText(const Description::Segment& segment) {
  return Join("byte ", to_string(segment.offset), ": ", segment.name,
              segment.kind == SegmentKind::kEntry
                  ? Join(" (tag ", to_string(segment.tag), ")")
                  : "",
              ", ", to_string(segment.size), " bytes");
}

template <typename List>
std::string ListText(std::string_view title, const List& list) {
  if (list.items.empty()) return "";
  std::string text = Join(title, ":\n");
  for (const auto& item : list.items) text += Join("  ", ItemText(item), "\n");
  if (list.omitted == 0) return text;
  return Join(text, "  and ", to_string(list.omitted), " more\n");
}

}  // namespace

std::string InfoText(std::string_view file_name,
                     const Description& description) {
  std::string text;
  if (description.image) text += ImageText(*description.image);
  if (const auto& trailer = description.trailer) {
    text += Row("trailer", Extent(trailer->offset, trailer->size));
  }
  text += ListText("fields", description.fields);
  text += ListText("metadata", description.metadata);
  text += ListText("thumbnails", description.thumbnails);
  text += ListText("pages", description.pages);
  text += ListText("scans", description.scans);
  if (description.segments) text += ListText("segments", *description.segments);
  std::string warnings;
  for (const Finding& finding : description.findings.warnings()) {
    if (!finding.first.ordinary())
      warnings += Join("  ", ToText(finding), "\n");
  }
  if (!warnings.empty()) text += Join("warnings:\n", warnings);
  if (text.empty()) return text;
  return Row("file", EscapeForTerminal(file_name)) + text;
}

}  // namespace sluice::report
