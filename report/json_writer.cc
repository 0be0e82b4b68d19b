#include "report/json_writer.h"

#include <cmath>

#include "report/text.h"

namespace sluice::report {

JsonWriter& JsonWriter::Key(std::string_view key) {
  Value(key);
  text_.push_back(':');
  needs_comma_ = false;
  return *this;
}

void JsonWriter::Value(std::string_view text) { Append(QuoteForJson(text)); }

void JsonWriter::Value(double number) {
  Append(std::isfinite(number) ? FormatReal(number) : "null");
}

void JsonWriter::Append(std::string_view token) {
  if (needs_comma_) text_.push_back(',');
  text_.append(token);
  needs_comma_ = true;
}

}  // namespace sluice::report
