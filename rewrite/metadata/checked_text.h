// The only text of an upload that can reach its sanitized copy.

#ifndef REWRITE_METADATA_CHECKED_TEXT_H_
#define REWRITE_METADATA_CHECKED_TEXT_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace sluice::rewrite {

class CheckedText {
 public:
  static constexpr size_t kMaxSize = 256;

  enum class Source : uint8_t { kPlain, kXml };

  // Makes one line of at most kMaxSize bytes of UTF-8 that cannot open a tag.
  // Control characters and broken UTF-8 become spaces, and angle brackets
  // become round ones. The result is empty if it would still be active content.
  static CheckedText Line(std::string_view text, Source source);

  // Puts a date and time of Exif or of ISO 8601 into Exif's form, without its
  // zone. The result is empty unless there is such a day and time.
  static CheckedText Date(std::string_view date, std::string_view time);

  bool empty() const { return size_ == 0; }
  std::string_view view() const {
    return std::string_view(text_.data(), size_);
  }

 private:
  // Returns false if it does not fit.
  bool Append(std::string_view piece);

  std::array<char, kMaxSize> text_ = {};
  size_t size_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_CHECKED_TEXT_H_
