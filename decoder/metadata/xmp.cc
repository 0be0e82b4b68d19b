// XMP writes a property in one of three forms:
//
//   <rdf:Description p:Gamma="1"/>
//   <p:Gamma>1</p:Gamma>
//   <p:Gamma><rdf:Seq><rdf:li>1</rdf:li> ... </rdf:Seq></p:Gamma>
//
// where xmlns:p="..." binds any prefix to the namespace. A first pass over the
// tags collects those prefixes, and a second the values. This is no XML parser:
// it keeps no stack, expands no entity and takes no memory, so a hostile packet
// costs two readings and no more.

#include "decoder/metadata/xmp.h"

#include <algorithm>
#include <cstdint>

namespace sluice {
namespace {

constexpr std::string_view kXmlSpace = " \t\r\n";

std::string_view TrimXmlSpace(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kXmlSpace), text.size()));
  return text.substr(0, text.find_last_not_of(kXmlSpace) + 1);
}

// Takes the text before the first of `stops`, or all of it.
std::string_view TakeUntil(std::string_view& text, std::string_view stops) {
  const std::string_view taken = text.substr(0, text.find_first_of(stops));
  text.remove_prefix(taken.size());
  return taken;
}

bool TakePrefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

struct XmlToken {
  enum class Kind : uint8_t { kStartTag, kAttribute, kText, kEndTag };
  Kind kind;
  // An empty element's end has no name.
  std::string_view name = {};
  std::string_view value = {};
};

class XmlTokens {
 public:
  explicit XmlTokens(std::string_view text) : rest_(text) {}

  std::optional<XmlToken> Next() {
    while (!rest_.empty()) {
      if (auto token = in_tag_ ? ReadInTag() : ReadContent()) return token;
    }
    return std::nullopt;
  }

 private:
  using Kind = XmlToken::Kind;

  std::optional<XmlToken> ReadContent() {
    if (TakePrefix(rest_, "<!--")) {
      const size_t end = rest_.find("-->");
      rest_ = end == std::string_view::npos ? "" : rest_.substr(end + 3);
      return std::nullopt;
    }
    if (TakePrefix(rest_, "<")) {
      in_tag_ = true;
      const Kind kind =
          TakePrefix(rest_, "/") ? Kind::kEndTag : Kind::kStartTag;
      return XmlToken{kind, TakeUntil(rest_, " \t\r\n/>")};
    }
    const std::string_view text = TrimXmlSpace(TakeUntil(rest_, "<"));
    // Text that nothing ends may have been cut short.
    if (text.empty() || rest_.empty()) return std::nullopt;
    return XmlToken{.kind = Kind::kText, .value = text};
  }

  std::optional<XmlToken> ReadInTag() {
    const std::string_view name = TrimXmlSpace(TakeUntil(rest_, "=>"));
    if (!TakePrefix(rest_, "=")) {
      TakePrefix(rest_, ">");
      in_tag_ = false;
      if (name.ends_with('/')) return XmlToken{Kind::kEndTag};
      return std::nullopt;
    }
    TakeUntil(rest_, "\"'");
    if (rest_.empty()) return std::nullopt;
    const std::string_view quote = rest_.substr(0, 1);
    rest_.remove_prefix(1);
    const std::string_view value = TakeUntil(rest_, quote);
    if (!TakePrefix(rest_, quote)) return std::nullopt;
    return XmlToken{Kind::kAttribute, name, TrimXmlSpace(value)};
  }

  std::string_view rest_;
  bool in_tag_ = false;
};

// The prefixes that a packet binds to one namespace.
class XmlPrefixes {
 public:
  XmlPrefixes(std::string_view packet, std::string_view uri) {
    XmlTokens tokens(packet);
    while (std::optional<XmlToken> token = tokens.Next()) {
      if (token->value == uri && TakePrefix(token->name, "xmlns:") &&
          !Has(token->name) && count_ < prefixes_.size()) {
        prefixes_[count_++] = token->name;
      }
    }
  }

  // Returns the property that a name such as "p:Gamma" stands for, or null.
  XmpProperty* Find(std::string_view name,
                    std::span<XmpProperty> properties) const {
    if (!Has(TakeUntil(name, ":")) || !TakePrefix(name, ":")) return nullptr;
    const auto found = std::ranges::find(properties, name, &XmpProperty::name);
    return found == properties.end() ? nullptr : &*found;
  }

 private:
  bool Has(std::string_view prefix) const {
    return std::ranges::count(std::span(prefixes_).first(count_), prefix) != 0;
  }

  std::array<std::string_view, 4> prefixes_ = {};
  size_t count_ = 0;
};

void AddValue(XmpProperty& property, std::string_view value) {
  if (property.count < property.values.size())
    property.values[property.count] = value;
  ++property.count;
}

// Takes the tokens up to the end of the element that has just started.
void ReadElement(XmlTokens& tokens, XmpProperty& property) {
  for (size_t depth = 1; depth > 0;) {
    const std::optional<XmlToken> token = tokens.Next();
    if (!token) return;
    if (token->kind == XmlToken::Kind::kStartTag) ++depth;
    if (token->kind == XmlToken::Kind::kEndTag) --depth;
    if (token->kind == XmlToken::Kind::kText) AddValue(property, token->value);
  }
}

// Appends the digits that `text` starts with to `number`, and counts them.
int TakeDigits(std::string_view& text, double& number) {
  int count = 0;
  for (; !text.empty() && text[0] >= '0' && text[0] <= '9'; ++count) {
    // Apart, the two steps cannot be fused on some CPUs and not on others.
    number *= 10;
    number += text[0] - '0';
    text.remove_prefix(1);
  }
  return count;
}

double TakeSign(std::string_view& text) {
  if (TakePrefix(text, "-")) return -1;
  TakePrefix(text, "+");
  return 1;
}

}  // namespace

void ReadXmpProperties(std::string_view packet, std::string_view uri,
                       std::span<XmpProperty> properties) {
  if (packet.find(uri) == std::string_view::npos) return;
  const XmlPrefixes prefixes(packet, uri);
  XmlTokens tokens(packet);
  while (const std::optional<XmlToken> token = tokens.Next()) {
    XmpProperty* property = prefixes.Find(token->name, properties);
    if (property == nullptr || property->count != 0) continue;
    if (token->kind == XmlToken::Kind::kAttribute)
      AddValue(*property, token->value);
    if (token->kind == XmlToken::Kind::kStartTag)
      ReadElement(tokens, *property);
  }
}

std::optional<double> ParseXmpReal(std::string_view text) {
  // Within these bounds every step below stays finite.
  constexpr size_t kLongestNumber = 64;
  constexpr double kLargestExponent = 99;
  if (text.size() > kLongestNumber) return std::nullopt;
  const double sign = TakeSign(text);
  double digits = 0;
  const int whole_digits = TakeDigits(text, digits);
  const int decimals = TakePrefix(text, ".") ? TakeDigits(text, digits) : 0;
  int exponent = -decimals;
  if (TakePrefix(text, "e") || TakePrefix(text, "E")) {
    const double direction = TakeSign(text);
    double size = 0;
    if (TakeDigits(text, size) == 0 || size > kLargestExponent)
      return std::nullopt;
    exponent += static_cast<int>(direction * size);
  }
  if (whole_digits + decimals == 0 || !text.empty()) return std::nullopt;
  double power = 1;
  for (int i = std::max(exponent, -exponent); i > 0; --i) power *= 10;
  return sign * (exponent < 0 ? digits / power : digits * power);
}

}  // namespace sluice
