// What the module imports from src/engine.js.

#ifndef BINDINGS_WASM_NATIVE_HOST_H_
#define BINDINGS_WASM_NATIVE_HOST_H_

#include <cstddef>
#include <cstdint>

#ifdef __wasm__
#define SLUICE_IMPORT(name) \
  __attribute__((import_module("host"), import_name(name)))
#define SLUICE_EXPORT(name) __attribute__((export_name(name)))
#else
#define SLUICE_IMPORT(name)
#define SLUICE_EXPORT(name)
#endif

namespace sluice::wasm::host {

// A whole number that src/settings.js has checked; negative if not given.
SLUICE_IMPORT("setting") double Setting(const char* name, size_t size);

// Tells the size of the rows to come, and the orientation that would turn them
// upright. A height of zero is not known yet.
SLUICE_IMPORT("size")
void Size(uint32_t width, uint32_t height, uint32_t orientation);

// One row of pixels, in the format that the settings name.
SLUICE_IMPORT("row") void Row(uint32_t y, const uint8_t* pixels, size_t size);

// A decode's ICC profile, or the next part of a sanitized file.
SLUICE_IMPORT("bytes") void Bytes(const uint8_t* data, size_t size);

// The job's last word, as JSON.
SLUICE_IMPORT("report") void Report(const char* text, size_t size);

}  // namespace sluice::wasm::host

#endif  // BINDINGS_WASM_NATIVE_HOST_H_
