#include "tests/support/recording.h"

#include <algorithm>
#include <cstring>

namespace sluice::test {
namespace {

std::string Versus(const std::string& what, uint64_t a, uint64_t b) {
  if (a == b) return "";
  return what + ": " + std::to_string(a) + " against " + std::to_string(b);
}

std::string EventDifference(std::span<const Event> a,
                            std::span<const Event> b) {
  const auto [left, right] =
      std::mismatch(a.begin(), a.end(), b.begin(), b.end());
  if (left == a.end() && right == b.end()) return "";
  std::string text = "event " + std::to_string(left - a.begin()) + ": ";
  text += left == a.end() ? "none" : left->callback;
  text += " against ";
  text += right == b.end() ? "none" : right->callback;
  return text;
}

std::string StatusDifference(const Status& a, const Status& b) {
  if (a == b && a.message() == b.message()) return "";
  return "status: " + a.ToString() + " against " + b.ToString();
}

}  // namespace

std::vector<uint16_t> Raster::Words() const {
  std::vector<uint16_t> words(bytes.size() / 2);
  if (!words.empty()) std::memcpy(words.data(), bytes.data(), words.size() * 2);
  return words;
}

std::optional<Warning> Recording::FindWarning(Code code) const {
  for (const Warning& warning : warnings) {
    if (warning.code() == code) return warning;
  }
  return std::nullopt;
}

std::vector<std::string_view> Recording::WarningNames() const {
  std::vector<std::string_view> names;
  names.reserve(warnings.size());
  for (const Warning& warning : warnings) {
    names.push_back(CodeName(warning.code()));
  }
  return names;
}

std::optional<FieldValue> Recording::FindField(
    std::string_view group, std::string_view name,
    std::optional<int32_t> index) const {
  for (const RecordedField& field : fields) {
    if (field.group == group && field.name == name &&
        field.index == index.value_or(field.index)) {
      return field.value;
    }
  }
  return std::nullopt;
}

bool Recording::IsRowDamaged(uint32_t row) const {
  return std::any_of(
      damaged_rows.begin(), damaged_rows.end(), [row](const RowRange& range) {
        return row >= range.first && row - range.first < range.count;
      });
}

std::string Difference(const Raster& a, const Raster& b) {
  if (a == b) return "";
  if (a.width != b.width) return Versus("width", a.width, b.width);
  if (a.height != b.height) return Versus("height", a.height, b.height);
  if (a.row_bytes != b.row_bytes) {
    return Versus("row size", a.row_bytes, b.row_bytes);
  }
  if (a.bytes.size() != b.bytes.size()) {
    return Versus("size", a.bytes.size(), b.bytes.size());
  }
  const size_t at =
      std::mismatch(a.bytes.begin(), a.bytes.end(), b.bytes.begin()).first -
      a.bytes.begin();
  return Versus("row " + std::to_string(at / a.row_bytes) + ", byte " +
                    std::to_string(at % a.row_bytes),
                a.bytes[at], b.bytes[at]);
}

std::string Difference(const Recording& a, const Recording& b) {
  if (a.header != b.header) return "header";
  // An event's digest covers its arguments, and so all the other lists.
  for (const std::string& difference : {
           StatusDifference(a.status, b.status),
           Difference(a.pixels, b.pixels),
           EventDifference(a.events, b.events),
           Versus("damaged", a.summary.damaged, b.summary.damaged),
           Versus("warnings", a.summary.warnings, b.summary.warnings),
           Versus("memory", a.summary.peak_memory, b.summary.peak_memory),
           Versus("work", a.summary.work, b.summary.work),
       }) {
    if (!difference.empty()) return difference;
  }
  return "";
}

}  // namespace sluice::test
