// Turns a C request into its C++ counterpart, and its size back into C.

#ifndef BINDINGS_C_REQUEST_H_
#define BINDINGS_C_REQUEST_H_

#include <cstdint>
#include <optional>

#include "decoder/base/result.h"
#include "sluice/request.h"
#include "sluice/sluice.h"

namespace sluice::c {

// Gives nothing for a value out of range.
std::optional<PixelFormat> ToPixelFormat(uint32_t format);

// The error names the member that is out of range.
Result<Request> ToRequest(const sluice_request* given);

sluice_status GiveLayout(Size size, uint64_t row_bytes, sluice_layout* layout);

}  // namespace sluice::c

#endif  // BINDINGS_C_REQUEST_H_
