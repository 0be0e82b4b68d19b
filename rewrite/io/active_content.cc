#include "rewrite/io/active_content.h"

#include <algorithm>

#include "decoder/base/byte_reader.h"

namespace sluice::rewrite {
namespace {

bool IsSpace(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool IsText(char c) { return IsSpace(c) || (c > ' ' && c <= '~'); }
bool IsLowerCase(char c) { return c >= 'a' && c <= 'z'; }

char ToLowerCase(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

// Skips `word`, given in lower case, if `text` starts with it in any case.
bool ConsumeWord(std::string_view& text, std::string_view word) {
  if (!std::ranges::equal(text.substr(0, word.size()), word, {}, ToLowerCase)) {
    return false;
  }
  text.remove_prefix(word.size());
  return true;
}

std::string_view LeadingText(std::string_view bytes) {
  return bytes.substr(0,
                      std::ranges::find_if_not(bytes, IsText) - bytes.begin());
}

// Looks for a name in any case before "(", or a keyword that loads a file.
bool HasFunctionCall(std::string_view text) {
  constexpr size_t kShortestName = 4;
  size_t letters = 0;
  for (; !text.empty(); text.remove_prefix(1)) {
    const char c = ToLowerCase(text.front());
    if (c == '(' && letters >= kShortestName) return true;
    if (ConsumeWord(text, "include") || ConsumeWord(text, "require")) {
      return true;
    }
    if (!IsSpace(c)) letters = IsLowerCase(c) || c == '_' ? letters + 1 : 0;
  }
  return false;
}

// Looks for a request variable, a shell command or a call.
bool LooksLikePhp(std::string_view bytes, size_t shortest) {
  const std::string_view text = LeadingText(bytes);
  return text.size() >= shortest &&
         (text.find("$_") != std::string_view::npos ||
          std::ranges::count(text, '`') >= 2 || HasFunctionCall(text));
}

// `rest` follows "<?".
bool IsPhp(std::string_view rest) {
  if (ConsumeWord(rest, "php")) return rest.empty() || IsSpace(rest[0]);
  if (rest.empty() || (rest[0] != '=' && !IsSpace(rest[0]))) return false;
  // The five rarer kinds of white space would otherwise treble the false
  // alarms.
  return LooksLikePhp(rest.substr(1),
                      rest[0] == '=' || rest[0] == ' ' ? 6 : 10);
}

// `rest` follows "<".
bool IsHtml(std::string_view rest) {
  constexpr std::array<std::string_view, 10> kTags = {
      "script", "iframe", "object", "!doctype", "embed",
      "html",   "body",   "meta",   "svg",      "img"};
  // The shorter the tag, the more text must follow it.
  constexpr size_t kLongTag = 6;
  constexpr size_t kTextAfterShortTag = 8;
  for (const std::string_view tag : kTags) {
    if (!ConsumeWord(rest, tag)) continue;
    return !rest.empty() &&
           (IsSpace(rest[0]) || rest[0] == '>' || rest[0] == '/') &&
           (tag.size() >= kLongTag ||
            LeadingText(rest).size() >= kTextAfterShortTag);
  }
  return false;
}

// Looks for a file header with a known compression method, or an end record on
// disk 0.
bool IsZip(std::string_view bytes) {
  constexpr std::array<uint16_t, 8> kMethods = {0, 8, 9, 12, 14, 93, 95, 99};
  ByteReader record(AsBytes(bytes), 0, ByteOrder::kLittleEndian);
  if (record.Consume("PK\5\6")) return record.U32() == 0 && record.ok();
  if (record.Consume("PK\1\2")) {
    record.Skip(2);
  } else if (!record.Consume("PK\3\4")) {
    return false;
  }
  record.Skip(4);
  return std::ranges::count(kMethods, record.U16()) != 0 && record.ok();
}

// Returns the kind of signature that `bytes` starts with, or nothing.
std::string_view Classify(std::string_view bytes) {
  if (bytes.starts_with("<?")) return IsPhp(bytes.substr(2)) ? "php" : "";
  if (bytes.starts_with('<')) return IsHtml(bytes.substr(1)) ? "html" : "";
  if (bytes.starts_with("%PDF-")) return "pdf";
  // This word marks a PHP archive.
  if (ConsumeWord(bytes, "__halt_compiler")) return "php";
  return IsZip(bytes) ? "zip" : "";
}

}  // namespace

void ActiveContentScanner::Scan(Bytes window, size_t count, uint64_t offset) {
  const std::string_view text = AsText(window);
  const std::string_view starts = text.substr(0, count);
  for (const char first : {'<', '%', '_', 'P'}) {
    for (size_t at = starts.find(first); at != std::string_view::npos;
         at = starts.find(first, at + 1)) {
      const std::string_view kind = Classify(text.substr(at, kLookahead));
      if (!kind.empty()) Record({kind, offset + at});
    }
  }
}

std::span<const ActiveContent> ActiveContentScanner::found() const {
  return std::span(found_).first(
      static_cast<size_t>(std::min<uint64_t>(count_, found_.size())));
}

void ActiveContentScanner::Record(const ActiveContent& finding) {
  const size_t listed = found().size();
  ++count_;
  ActiveContent carried = finding;
  for (ActiveContent& entry : std::span(found_).first(listed)) {
    if (carried.offset < entry.offset) std::swap(carried, entry);
  }
  if (listed < found_.size()) found_[listed] = carried;
}

}  // namespace sluice::rewrite
