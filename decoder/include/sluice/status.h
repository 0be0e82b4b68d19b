// Errors and warnings.

#ifndef SLUICE_STATUS_H_
#define SLUICE_STATUS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace sluice {

// What happened. Numbers and names are stable; later releases add more.
enum class Code : uint16_t {
#define SLUICE_CODE(constant, number, name, clause, summary) \
  constant = (number),
#include "sluice/codes/all.inc"
#undef SLUICE_CODE
};

// The stable name, such as "pixel-limit".
std::string_view CodeName(Code code);

// The rule that is broken, such as "T.81 B.2.2"; empty if there is none.
std::string_view CodeClause(Code code);

enum class StatusKind : uint8_t {
  kOk,
  kInvalid,      // The file breaks its format beyond recovery.
  kUnsupported,  // The file may be valid, but is not one that Sluice reads.
  kLimit,        // The file needs more than `Limits` allows.
  kOutOfMemory,  // The allocator refused.
  kCancelled,    // A callback returned Flow::kCancel.
  kMisuse,       // The caller broke the API's contract.
};

// A message that is put together only when it is read, so that failing takes no
// memory. `text` must outlive every copy. In it, each "{}" (decimal) or "{x}"
// (hexadecimal) stands for the next number. Text from a file never goes here.
struct Detail {
  const char* text = nullptr;
  uint64_t first = 0;
  uint64_t second = 0;
};

class [[nodiscard]] Status {
 public:
  constexpr Status() = default;
  constexpr Status(StatusKind kind, Code code, uint64_t offset,
                   Detail detail = {})
      : kind_(kind), code_(code), offset_(offset), detail_(detail) {}

  constexpr bool ok() const { return kind_ == StatusKind::kOk; }
  constexpr StatusKind kind() const { return kind_; }
  constexpr Code code() const { return code_; }

  // Where in the input the cause lies, counted from its first byte.
  constexpr uint64_t offset() const { return offset_; }

  // The cause in English, without the offset. The wording may change.
  std::string message() const;

  // The same without taking memory: writes as much as fits, with no final zero,
  // and returns that length.
  size_t WriteMessage(std::span<char> out) const;

  // "byte 4211: " and the message, or "ok".
  std::string ToString() const;

  friend constexpr bool operator==(const Status& a, const Status& b) {
    return a.kind_ == b.kind_ && a.code_ == b.code_ && a.offset_ == b.offset_;
  }

 private:
  StatusKind kind_ = StatusKind::kOk;
  Code code_ = Code::kOk;
  uint64_t offset_ = 0;
  Detail detail_;
};

enum class Severity : uint8_t {
  kNote,       // Worth knowing, but no reason to refuse the file.
  kDeviation,  // A rule is broken; no pixel is affected.
  kDamage,     // Pixels are lost or wrong.
};

// A fault that the decoder got past.
class Warning {
 public:
  constexpr Warning(Severity severity, const Status& fault)
      : severity_(severity), fault_(fault) {}

  // A note for which ordinary() holds.
  static constexpr Warning Ordinary(const Status& fault) {
    Warning warning(Severity::kNote, fault);
    warning.ordinary_ = true;
    return warning;
  }

  constexpr Severity severity() const { return severity_; }
  // Whether this is a note on a habit of cameras and phones that harms nobody.
  // Programs should not show it to users. See Options::pedantic.
  constexpr bool ordinary() const { return ordinary_; }
  constexpr Code code() const { return fault_.code(); }
  constexpr uint64_t offset() const { return fault_.offset(); }
  std::string message() const { return fault_.message(); }
  size_t WriteMessage(std::span<char> out) const {
    return fault_.WriteMessage(out);
  }
  std::string ToString() const { return fault_.ToString(); }

  friend constexpr bool operator==(const Warning&, const Warning&) = default;

 private:
  Severity severity_;
  bool ordinary_ = false;
  Status fault_;
};

}  // namespace sluice

#endif  // SLUICE_STATUS_H_
