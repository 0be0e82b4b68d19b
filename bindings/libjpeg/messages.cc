#include "bindings/libjpeg/messages.h"

#include <algorithm>
#include <array>
#include <cinttypes>
#include <cstdio>
#include <span>

#include "report/limit_names.h"

namespace sluice::libjpeg {
namespace {

using report::kLimitNames;

// libjpeg has no message that is plain text. So the error manager is pointed at
// a copy of the standard table, with these after its last entry.
enum OwnMessage : uint8_t { kError, kDamage, kFirstLimit };

class MessageTable {
 public:
  MessageTable() {
    jpeg_error_mgr standard = {};
    jpeg_std_error(&standard);
    const size_t count =
        std::min(static_cast<size_t>(standard.last_jpeg_message) + 1,
                 texts_.size() - kOwnCount);
    std::ranges::copy(SpanOf(standard.jpeg_message_table, count),
                      texts_.begin());
    first_own_ = static_cast<int>(count);
    texts_[count + kError] = "Sluice: %s";
    // Chromium tells damage by these first words.
    texts_[count + kDamage] = "Corrupt JPEG data: %s";
    // Its own text needs the numbers of two markers, which Sluice does not
    // give.
    texts_[JWRN_MUST_RESYNC] = texts_[count + kDamage];
    for (size_t i = 0; i < kLimitNames.size(); ++i) {
      std::snprintf(advice_[i].data(), advice_[i].size(),
                    "Sluice: %%s; raise it with %s", kLimitNames[i].variable);
      texts_[count + kFirstLimit + i] = advice_[i].data();
    }
  }

  // Returns the code of `message`.
  int Install(jpeg_error_mgr& manager, size_t message) const {
    manager.jpeg_message_table = texts_.data();
    manager.last_jpeg_message = first_own_ + static_cast<int>(kOwnCount) - 1;
    return first_own_ + static_cast<int>(message);
  }

 private:
  static constexpr size_t kOwnCount = kFirstLimit + kLimitNames.size();

  std::array<const char*, 256> texts_ = {};
  std::array<std::array<char, 64>, kLimitNames.size()> advice_ = {};
  int first_own_ = 0;
};

void SetOwnCode(Info& info, size_t message) {
  static const MessageTable kTable;
  info.err->msg_code = kTable.Install(*info.err, message);
}

// The offset comes first, since the text is cut at libjpeg's 79 characters.
template <typename Fault>
void SetText(Info& info, const Fault& fault, uint64_t offset) {
  const std::span text(info.err->msg_parm.s);
  const auto start = static_cast<size_t>(
      std::snprintf(text.data(), text.size(), "byte %" PRIu64 ": ", offset));
  text[start + fault.WriteMessage(text.first(text.size() - 1).subspan(start))] =
      0;
}

void SetNumbers(Info& info, J_MESSAGE_CODE code,
                std::initializer_list<int> numbers) {
  info.err->msg_code = code;
  std::ranges::copy(numbers, std::span(info.err->msg_parm.i).begin());
}

}  // namespace

Step Fail(Info& info, J_MESSAGE_CODE code, std::initializer_list<int> numbers) {
  SetNumbers(info, code, numbers);
  return Step::kFailed;
}

Step Check(Info& info, const Status& status, uint64_t offset) {
  if (status.ok()) return Step::kDone;
  if (status.code() == Code::kOutOfMemory)
    return Fail(info, JERR_OUT_OF_MEMORY, {0});
  if (status.code() == Code::kBadHuffmanTable)
    return Fail(info, JERR_BAD_HUFF_TABLE);
  size_t message = kError;
  for (size_t i = 0; i < kLimitNames.size(); ++i) {
    if (kLimitNames[i].code == status.code()) message = kFirstLimit + i;
  }
  SetOwnCode(info, message);
  SetText(info, status, offset);
  return Step::kFailed;
}

Step Refuse(Info& info, const char* text) {
  SetOwnCode(info, kError);
  std::snprintf(info.err->msg_parm.s, JMSG_STR_PARM_MAX, "%s", text);
  return Step::kFailed;
}

void Warn(Info& info, J_MESSAGE_CODE code, std::initializer_list<int> numbers) {
  SetNumbers(info, code, numbers);
  info.err->emit_message(Common(info), -1);
}

void WarnOfDamage(Info& info, const Warning& warning, uint64_t offset) {
  SetOwnCode(info, kDamage);
  if (warning.code() == Code::kRestartOutOfSequence)
    info.err->msg_code = JWRN_MUST_RESYNC;
  SetText(info, warning, offset);
  info.err->emit_message(Common(info), -1);
}

}  // namespace sluice::libjpeg
