// The codes as a table.

#ifndef DECODER_BASE_CODE_TABLE_H_
#define DECODER_BASE_CODE_TABLE_H_

#include <cstddef>
#include <cstdint>

#include "sluice/status.h"

namespace sluice {

enum class CodeRow : uint16_t {
#define SLUICE_CODE(constant, number, name, clause, summary) constant,
#include "sluice/codes/all.inc"
#undef SLUICE_CODE
  kRowCount,
};

inline constexpr size_t kCodeCount = static_cast<size_t>(CodeRow::kRowCount);

// A dense index below kCodeCount. A value that is no code gets that of kOk.
size_t CodeIndex(Code code);

}  // namespace sluice

#endif  // DECODER_BASE_CODE_TABLE_H_
