#include <span>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "cli/terminal_text.h"
#include "report/names.h"
#include "report/text.h"

namespace sluice::cli {
namespace {

using absl::StrAppend;
using absl::StrCat;
using absl::StrFormat;
using report::Description;
using report::FormatReal;
using report::Name;

// XMP packets run to many kilobytes; the JSON has all of them.
constexpr size_t kXmpShown = 200;

std::string Row(const char* label, std::string_view value) {
  return StrFormat("%-15s%s\n", StrCat(label, ":"), value);
}

std::string Dimensions(Size size) {
  return StrCat(size.width, " x ", size.height);
}

std::string ByteRange(uint64_t offset, uint64_t size) {
  return StrCat(size, " bytes at byte ", offset);
}

std::string Reals(std::span<const double> values) {
  return absl::StrJoin(values, " ", [](std::string* text, double value) {
    *text += FormatReal(value);
  });
}

std::string ValueText(int64_t value) { return StrCat(value); }
std::string ValueText(double value) { return FormatReal(value); }
std::string ValueText(bool value) { return value ? "yes" : "no"; }
std::string ValueText(const Description::Text& text,
                      size_t most = std::string::npos) {
  const bool cut = text.truncated || text.utf8.size() > most;
  return StrCat(report::EscapeForTerminal(report::Prefix(text.utf8, most)),
                cut ? "..." : "");
}

std::string ComponentsText(const ImageInfo& image) {
  const std::string list =
      absl::StrJoin(std::span(image.components).first(image.component_count),
                    ", ", [](std::string* text, const ComponentInfo& each) {
                      StrAppend(text, "id ", each.id, " ", each.horizontal, "x",
                                each.vertical);
                    });
  return StrCat(image.component_count, " (", list, ")");
}

std::string ColorText(const ImageInfo& image) {
  const std::string_view subsampling = report::SubsamplingName(image);
  std::string text = Row(
      "color space", StrFormat("%s%s%s", Name(image.color_space),
                               subsampling.empty() ? "" : " ", subsampling));
  text += Row("components", ComponentsText(image));
  if (image.ycbcr != YCbCrEncoding()) {
    text += Row("ycbcr", StrCat("luma ", Reals(image.ycbcr.luma),
                                ", reference ", Reals(image.ycbcr.reference)));
  }
  if (image.alpha != Alpha::kNone) text += Row("alpha", Name(image.alpha));
  const Transfer transfer = report::EffectiveTransfer(image);
  if (transfer != Transfer::kUnspecified)
    text += Row("transfer", Name(transfer));
  return text;
}

std::string ImageText(const ImageInfo& image) {
  std::string text = Row("container", Name(image.container));
  text += Row("size", Dimensions({image.width, image.height}));
  text += Row("precision",
              StrCat(image.precision, image.precision == 1 ? " bit" : " bits"));
  text += Row("coding", StrFormat("%s%s%s%s", Name(image.coding),
                                  image.arithmetic ? ", arithmetic" : "",
                                  image.hierarchical ? ", hierarchical" : "",
                                  image.multi_scan ? ", several scans" : ""));
  text += ColorText(image);
  text += Row("orientation",
              StrFormat("%d (%s)", static_cast<int>(image.orientation),
                        Name(image.orientation)));
  if (image.density.unit != DensityUnit::kUnknown) {
    text += Row("density", StrFormat("%s x %s %s", FormatReal(image.density.x),
                                     FormatReal(image.density.y),
                                     Name(image.density.unit)));
  }
  return text;
}

std::string ItemText(const Description::Field& field) {
  return StrCat(field.group,
                field.index < 0 ? "" : StrCat("[", field.index, "]"), ".",
                field.name, ": ",
                std::visit([](const auto& value) { return ValueText(value); },
                           field.value));
}

std::string ItemText(const Description::Metadata& metadata) {
  const size_t most =
      metadata.kind == MetadataKind::kXmp ? kXmpShown : std::string::npos;
  return StrFormat("%s, %s%s", Name(metadata.kind),
                   ByteRange(metadata.offset, metadata.size),
                   metadata.text ? ": " + ValueText(*metadata.text, most) : "");
}

std::string ItemText(const Description::Thumbnail& thumbnail) {
  return StrCat(
      thumbnail.index, ": ", thumbnail.source, ", ", thumbnail.coding,
      thumbnail.size.width == 0 ? "" : ", " + Dimensions(thumbnail.size),
      ", at byte ", thumbnail.offset);
}

std::string ItemText(const Description::Page& page) {
  return StrCat(page.index, ": ", Dimensions(page.size), ", ", page.compression,
                ", at byte ", page.offset);
}

std::string ItemText(const Description::Scan& scan) {
  const ScanInfo& info = scan.info;
  std::string text =
      ByteRange(info.offset, info.end_offset - info.offset) + ", components";
  for (const uint8_t index : scan.components) StrAppend(&text, " ", index);
  StrAppend(&text, ", Ss ", info.spectral_start, " Se ", info.spectral_end,
            " Ah ", info.approximation_high, " Al ", info.approximation_low);
  if (info.restart_interval != 0)
    StrAppend(&text, ", restart interval ", info.restart_interval);
  return text;
}

std::string ItemText(const Description::Segment& segment) {
  return StrCat("byte ", segment.offset, ": ", segment.name,
                segment.kind == SegmentKind::kEntry
                    ? StrCat(" (tag ", segment.tag, ")")
                    : "",
                ", ", segment.size, " bytes");
}

template <typename List>
std::string ListText(const char* title, const List& list) {
  if (list.items.empty()) return "";
  std::string text = StrCat(title, ":\n");
  for (const auto& item : list.items)
    StrAppend(&text, "  ", ItemText(item), "\n");
  if (list.omitted != 0) StrAppend(&text, "  and ", list.omitted, " more\n");
  return text;
}

}  // namespace

std::string InfoText(std::string_view file_name,
                     const Description& description) {
  std::string text;
  if (description.image) text += ImageText(*description.image);
  if (const auto& trailer = description.trailer) {
    text += Row("trailer", ByteRange(trailer->offset, trailer->size));
  }
  text += ListText("fields", description.fields);
  text += ListText("metadata", description.metadata);
  text += ListText("thumbnails", description.thumbnails);
  text += ListText("pages", description.pages);
  text += ListText("scans", description.scans);
  if (description.segments) text += ListText("segments", *description.segments);
  std::string warnings;
  for (const report::Finding& finding : description.findings.warnings()) {
    if (!finding.first.ordinary())
      StrAppend(&warnings, "  ", FindingText(finding), "\n");
  }
  if (!warnings.empty()) StrAppend(&text, "warnings:\n", warnings);
  if (text.empty()) return text;
  return Row("file", report::EscapeForTerminal(file_name)) + text;
}

}  // namespace sluice::cli
