// Errors and warnings, in the form that libjpeg's error managers take.
//
// An error is only recorded where it arises. It travels up as Step::kFailed,
// and the API function calls error_exit as its last act. So a handler may jump,
// throw, destroy the object or even return.

#ifndef BINDINGS_LIBJPEG_MESSAGES_H_
#define BINDINGS_LIBJPEG_MESSAGES_H_

#include <cstdint>
#include <initializer_list>

#include "bindings/libjpeg/abi.h"
#include "sluice/status.h"

namespace sluice::libjpeg {

enum class [[nodiscard]] Step : uint8_t { kDone, kSuspended, kFailed };

#define SLUICE_RETURN_UNLESS_DONE(expression)                     \
  do {                                                            \
    if (const ::sluice::libjpeg::Step sluice_step = (expression); \
        sluice_step != ::sluice::libjpeg::Step::kDone) {          \
      return sluice_step;                                         \
    }                                                             \
  } while (false)

// Records one of libjpeg's own errors.
Step Fail(Info& info, J_MESSAGE_CODE code,
          std::initializer_list<int> numbers = {});

// Records `status` unless it is OK: under libjpeg's code if one fits, and else
// with Sluice's text and offset.
Step Check(Info& info, const Status& status, uint64_t offset);
inline Step Check(Info& info, const Status& status) {
  return status.ok() ? Step::kDone : Check(info, status, status.offset());
}

// Records a request that the drop-in does not serve. `text` names it.
Step Refuse(Info& info, const char* text);

// These call emit_message at once, which may jump.
void Warn(Info& info, J_MESSAGE_CODE code,
          std::initializer_list<int> numbers = {});
// The message is "Corrupt JPEG data: " and Sluice's text.
void WarnOfDamage(Info& info, const Warning& warning, uint64_t offset);

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_MESSAGES_H_
