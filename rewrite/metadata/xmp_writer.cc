#include "rewrite/metadata/xmp_writer.h"

#include <cmath>

namespace sluice::rewrite {

void XmpWriter::Put(std::initializer_list<std::string_view> parts) {
  for (const std::string_view part : parts) out_->Text(part);
}

void XmpWriter::UseNamespace(std::string_view prefix, std::string_view uri) {
  if (phase_ == Phase::kEmpty) {
    Put({R"(<x:xmpmeta xmlns:x="adobe:ns:meta/">)",
         R"(<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">)",
         R"(<rdf:Description rdf:about="")"});
    phase_ = Phase::kAttributes;
  }
  prefix_ = prefix;
  Put({" xmlns:", prefix, "=\"", uri, "\""});
}

void XmpWriter::Attribute(std::string_view name, std::string_view word) {
  Put({" ", prefix_, ":", name, "=\"", word, "\""});
}

void XmpWriter::Attribute(std::string_view name, double number) {
  Put({" ", prefix_, ":", name, "=\""});
  Number(number).Put({"\""});
}

XmpWriter& XmpWriter::Markup(std::initializer_list<std::string_view> parts) {
  if (phase_ == Phase::kAttributes) Put({">"});
  phase_ = Phase::kContent;
  Put(parts);
  return *this;
}

XmpWriter& XmpWriter::Number(double number) {
  constexpr uint64_t kOne = 1'000'000'000;
  auto rest = static_cast<uint64_t>(std::round(std::abs(number) * kOne));
  if (number < 0 && rest != 0) out_->U8('-');
  uint64_t place = kOne;
  while (rest / place >= 10) place *= 10;
  for (; place >= kOne || rest != 0; place /= 10) {
    if (place == kOne / 10) out_->U8('.');
    out_->U8('0' + rest / place);
    rest %= place;
  }
  return *this;
}

void XmpWriter::Finish() {
  if (phase_ != Phase::kEmpty)
    Markup({"</rdf:Description></rdf:RDF></x:xmpmeta>"});
}

}  // namespace sluice::rewrite
