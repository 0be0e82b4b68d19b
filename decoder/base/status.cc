#include "sluice/status.h"

#include <array>
#include <charconv>
#include <string>
#include <string_view>

#include "decoder/base/code_table.h"

namespace sluice {
namespace {

struct CodeText {
  std::string_view name;
  std::string_view clause;
  std::string_view summary;
};

constexpr std::array<CodeText, kCodeCount> kCodeTexts = {{
#define SLUICE_CODE(constant, number, name, clause, summary) \
  {name, clause, summary},
#include "sluice/codes/all.inc"
#undef SLUICE_CODE
}};

void AppendNumber(uint64_t number, int base, std::string& text) {
  std::array<char, 20> digits = {};
  char* end = std::to_chars(digits.begin(), digits.end(), number, base).ptr;
  text.append(digits.begin(), end);
}

}  // namespace

size_t CodeIndex(Code code) {
  switch (code) {
#define SLUICE_CODE(constant, number, name, clause, summary) \
  case Code::constant:                                       \
    return static_cast<size_t>(CodeRow::constant);
#include "sluice/codes/all.inc"
#undef SLUICE_CODE
  }
  return static_cast<size_t>(CodeRow::kOk);
}

std::string_view CodeName(Code code) {
  return kCodeTexts[CodeIndex(code)].name;
}

std::string_view CodeClause(Code code) {
  return kCodeTexts[CodeIndex(code)].clause;
}

std::string Status::message() const {
  std::string_view rest = detail_.text != nullptr
                              ? detail_.text
                              : kCodeTexts[CodeIndex(code_)].summary;
  std::string text;
  for (const uint64_t number : {detail_.first, detail_.second}) {
    const size_t open = rest.find('{');
    const size_t close = rest.find('}', open);
    if (close == std::string_view::npos) break;
    text.append(rest.substr(0, open));
    AppendNumber(number, close - open > 1 ? 16 : 10, text);
    rest.remove_prefix(close + 1);
  }
  return text.append(rest);
}

std::string Status::ToString() const {
  if (ok()) return "ok";
  std::string text = "byte ";
  AppendNumber(offset_, 10, text);
  return text.append(": ").append(message());
}

}  // namespace sluice
