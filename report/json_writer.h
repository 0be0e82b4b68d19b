#ifndef REPORT_JSON_WRITER_H_
#define REPORT_JSON_WRITER_H_

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace sluice::report {

// Writes JSON on one line. The result is valid UTF-8 whatever the strings hold.
class JsonWriter {
 public:
  // `members` and `elements` write the contents.
  template <std::invocable Members>
  void Object(Members members) {
    Enclose('{', members, '}');
  }
  template <std::invocable Elements>
  void Array(Elements elements) {
    Enclose('[', elements, ']');
  }

  JsonWriter& Key(std::string_view key);

  void Value(std::string_view text);
  void Value(const char* text) { Value(std::string_view(text)); }
  // Null unless finite.
  void Value(double number);
  void Value(bool flag) { Append(flag ? "true" : "false"); }
  void Value(std::nullptr_t) { Append("null"); }
  void Value(std::integral auto number) { Append(std::to_string(number)); }

  template <typename T>
  void Member(std::string_view key, const T& value) {
    Key(key).Value(value);
  }

  // An array of plain values.
  template <typename Range>
  void Values(std::string_view key, const Range& values) {
    Key(key).Array([&] {
      for (const auto& value : values) Value(value);
    });
  }

  // An array with one object for each item; `members` takes the item.
  template <typename Range, typename Members>
  void Objects(std::string_view key, const Range& items, Members members) {
    Key(key).Array([&] {
      for (const auto& item : items) Object([&] { members(item); });
    });
  }

  // Copies the members of a finished object that has at least one.
  void MembersOf(std::string_view object) {
    Append(object.substr(1, object.size() - 2));
  }

  std::string Take() { return std::move(text_); }

 private:
  template <typename Contents>
  void Enclose(char open, Contents& contents, char close) {
    Append({&open, 1});
    needs_comma_ = false;
    contents();
    text_.push_back(close);
    needs_comma_ = true;
  }

  void Append(std::string_view token);

  std::string text_;
  bool needs_comma_ = false;
};

}  // namespace sluice::report

#endif  // REPORT_JSON_WRITER_H_
