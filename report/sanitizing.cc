#include "report/sanitizing.h"

#include "report/json_writer.h"
#include "report/names.h"

namespace sluice::report {
namespace {

void WriteInput(const SanitizeReport& report, JsonWriter& json) {
  const ImageInfo& input = report.input;
  json.Key("input").Object([&] {
    json.Member("container", Name(input.container));
    json.Member("width", input.width);
    json.Member("height", input.height);
    json.Member("precision", input.precision);
    json.Member("coding", Name(input.coding));
    json.Member("arithmetic", input.arithmetic);
    json.Member("hierarchical", input.hierarchical);
    json.Member("color_space", Name(input.color_space));
  });
}

void WriteContent(std::string_view key, ContentSet set, JsonWriter& json) {
  json.Key(key).Array([&] {
    for (size_t i = 0; i < kContentNames.size(); ++i) {
      if (set.Has(static_cast<Content>(i))) json.Value(kContentNames[i]);
    }
  });
}

void WriteOutput(const SanitizeReport& report, JsonWriter& json) {
  json.Member("media_type", report.media_type);
  json.Member("input_size", report.input_size);
  json.Member("output_size", report.output_size);
  json.Member("output_width", report.output.width);
  json.Member("output_height", report.output.height);
  json.Member("lossless", report.lossless);
  json.Member("streamed", report.streamed);
  WriteContent("kept_content", report.kept_content, json);
  WriteContent("removed_content", report.removed_content, json);
  json.Objects("removed", report.removed, [&](const Removal& removal) {
    json.Member("what", removal.what);
    json.Member("offset", removal.offset);
    json.Member("size", removal.size);
    json.Member("rebuilt", removal.rebuilt);
  });
  if (report.removed_count > report.removed.size()) {
    json.Member("removed_omitted",
                report.removed_count - report.removed.size());
  }
}

void WriteActiveContent(const SanitizeReport& report, JsonWriter& json) {
  json.Objects("active_content", report.active_content,
               [&](const ActiveContent& content) {
                 json.Member("kind", content.kind);
                 json.Member("offset", content.offset);
               });
  if (report.active_content_count > report.active_content.size()) {
    json.Member("active_content_omitted",
                report.active_content_count - report.active_content.size());
  }
}

}  // namespace

std::string SanitizeJson(const SanitizeReport& report,
                         const Findings& findings) {
  JsonWriter json;
  json.Object([&] {
    json.Member("status", Name(findings.verdict()));
    if (report.input.width != 0) WriteInput(report, json);
    if (!findings.failure()) WriteOutput(report, json);
    WriteActiveContent(report, json);
    findings.WriteJson(json);
  });
  return json.Take();
}

}  // namespace sluice::report
