#include <span>
#include <type_traits>

#include "report/description.h"
#include "report/json_writer.h"
#include "report/names.h"

namespace sluice::report {
namespace {

void WriteText(std::string_view key, const Description::Text& text,
               JsonWriter& json) {
  json.Member(key, text.utf8);
  if (text.truncated) json.Member("truncated", true);
}

void WriteSize(Size size, JsonWriter& json) {
  json.Member("width", size.width);
  json.Member("height", size.height);
}

void WriteColor(const ImageInfo& image, JsonWriter& json) {
  json.Member("color_space", Name(image.color_space));
  if (const std::string_view name = SubsamplingName(image); !name.empty()) {
    json.Member("subsampling", name);
  }
  if (image.ycbcr != YCbCrEncoding()) {
    json.Key("ycbcr").Object([&] {
      json.Values("luma", image.ycbcr.luma);
      json.Values("reference", image.ycbcr.reference);
    });
  }
  if (image.lab != LabEncoding()) {
    json.Key("lab").Object([&] {
      json.Values("offset", image.lab.offset);
      json.Values("range", image.lab.range);
    });
  }
  json.Member("alpha", Name(image.alpha));
  json.Member("transfer", Name(EffectiveTransfer(image)));
  json.Objects("components",
               std::span(image.components).first(image.component_count),
               [&](const ComponentInfo& component) {
                 json.Member("id", component.id);
                 json.Member("horizontal", component.horizontal);
                 json.Member("vertical", component.vertical);
               });
}

void WriteImage(const ImageInfo& image, JsonWriter& json) {
  json.Member("container", Name(image.container));
  WriteSize({image.width, image.height}, json);
  json.Member("precision", image.precision);
  json.Member("coding", Name(image.coding));
  json.Member("arithmetic", image.arithmetic);
  json.Member("hierarchical", image.hierarchical);
  json.Member("multi_scan", image.multi_scan);
  WriteColor(image, json);
  json.Member("orientation", static_cast<int>(image.orientation));
  if (image.density.unit == DensityUnit::kUnknown) return;
  json.Key("density").Object([&] {
    json.Member("unit", Name(image.density.unit));
    json.Member("x", image.density.x);
    json.Member("y", image.density.y);
  });
}

void WriteItem(const Description::Field& field, JsonWriter& json) {
  json.Member("group", field.group);
  if (field.index >= 0) json.Member("index", field.index);
  json.Member("name", field.name);
  std::visit(
      [&]<typename T>(const T& value) {
        if constexpr (std::is_same_v<T, Description::Text>) {
          WriteText("value", value, json);
        } else {
          json.Member("value", value);
        }
      },
      field.value);
}

void WriteItem(const Description::Metadata& metadata, JsonWriter& json) {
  json.Member("kind", Name(metadata.kind));
  json.Member("offset", metadata.offset);
  json.Member("size", metadata.size);
  if (metadata.text) WriteText("text", *metadata.text, json);
}

void WriteItem(const Description::Thumbnail& thumbnail, JsonWriter& json) {
  json.Member("index", thumbnail.index);
  json.Member("source", thumbnail.source);
  json.Member("coding", thumbnail.coding);
  WriteSize(thumbnail.size, json);
  json.Member("offset", thumbnail.offset);
}

void WriteItem(const Description::Page& page, JsonWriter& json) {
  json.Member("index", page.index);
  WriteSize(page.size, json);
  json.Member("compression", page.compression);
  json.Member("offset", page.offset);
}

void WriteItem(const Description::Scan& scan, JsonWriter& json) {
  json.Member("offset", scan.info.offset);
  json.Member("size", scan.info.end_offset - scan.info.offset);
  json.Values("components", scan.components);
  json.Member("spectral_start", scan.info.spectral_start);
  json.Member("spectral_end", scan.info.spectral_end);
  json.Member("approximation_high", scan.info.approximation_high);
  json.Member("approximation_low", scan.info.approximation_low);
  json.Member("restart_interval", scan.info.restart_interval);
}

void WriteItem(const Description::Segment& segment, JsonWriter& json) {
  json.Member("kind", Name(segment.kind));
  json.Member("name", segment.name);
  json.Member("tag", segment.tag);
  json.Member("offset", segment.offset);
  json.Member("size", segment.size);
}

template <typename List>
void WriteList(const std::string& key, const List& list, JsonWriter& json) {
  json.Objects(key, list.items,
               [&](const auto& item) { WriteItem(item, json); });
  if (list.omitted > 0) json.Member(key + "_omitted", list.omitted);
}

}  // namespace

std::string InfoJson(std::string_view file_name,
                     const Description& description) {
  JsonWriter json;
  json.Object([&] {
    json.Member("file", file_name);
    json.Member("status", Name(description.findings.verdict()));
    if (description.image) WriteImage(*description.image, json);
    WriteList("fields", description.fields, json);
    WriteList("metadata", description.metadata, json);
    WriteList("thumbnails", description.thumbnails, json);
    WriteList("pages", description.pages, json);
    WriteList("scans", description.scans, json);
    if (description.trailer) {
      json.Key("trailer").Object([&] {
        json.Member("offset", description.trailer->offset);
        json.Member("size", description.trailer->size);
      });
    }
    if (description.segments) {
      WriteList("segments", *description.segments, json);
    }
    description.findings.WriteJson(json);
  });
  return json.Take();
}

}  // namespace sluice::report
