// The host's settings, as the library takes them.

#ifndef BINDINGS_WASM_NATIVE_SETTINGS_H_
#define BINDINGS_WASM_NATIVE_SETTINGS_H_

#include <cstdint>
#include <optional>
#include <string_view>

#include "sluice/options.h"
#include "sluice/request.h"
#include "sluice/sanitizer.h"

namespace sluice::wasm {

std::optional<uint64_t> Setting(std::string_view name);

Options ReadOptions();
// Its region is the caller's, which is measured in the upright picture.
Request ReadRequest();
std::optional<Size> ReadMinimumSize();
SanitizeOptions ReadSanitizeOptions();

}  // namespace sluice::wasm

#endif  // BINDINGS_WASM_NATIVE_SETTINGS_H_
