#include "sluice/status.h"

#include <array>
#include <string>
#include <string_view>

#include "decoder/base/bytes.h"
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

// Longer than any message.
constexpr size_t kMessageCapacity = 512;

// Appends to a fixed buffer, and drops what does not fit.
class TextWriter {
 public:
  explicit TextWriter(std::span<char> out) : out_(out) {}

  void Append(std::string_view text) {
    text = text.substr(0, out_.size() - size_);
    CopyTo(text, out_.subspan(size_));
    size_ += text.size();
  }

  void Append(uint64_t number, uint64_t base) {
    constexpr std::string_view kDigits = "0123456789ABCDEF";
    uint64_t place = 1;
    while (number / place >= base) place *= base;
    for (; place > 0; place /= base) {
      Append(kDigits.substr(static_cast<size_t>(number / place % base), 1));
    }
  }

  size_t size() const { return size_; }

 private:
  std::span<char> out_;
  size_t size_ = 0;
};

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

size_t Status::WriteMessage(std::span<char> out) const {
  std::string_view rest = detail_.text != nullptr
                              ? detail_.text
                              : kCodeTexts[CodeIndex(code_)].summary;
  TextWriter writer(out);
  for (const uint64_t number : {detail_.first, detail_.second}) {
    const size_t open = rest.find('{');
    const size_t close = rest.find('}', open);
    if (close == std::string_view::npos) break;
    writer.Append(rest.substr(0, open));
    writer.Append(number, close - open > 1 ? 16 : 10);
    rest.remove_prefix(close + 1);
  }
  writer.Append(rest);
  return writer.size();
}

std::string Status::message() const {
  std::array<char, kMessageCapacity> text = {};
  return {text.data(), WriteMessage(text)};
}

std::string Status::ToString() const {
  return ok() ? "ok" : "byte " + std::to_string(offset_) + ": " + message();
}

}  // namespace sluice
