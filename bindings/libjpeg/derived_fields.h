// Fills in the public fields that follow from the frame and scan headers.

#ifndef BINDINGS_LIBJPEG_DERIVED_FIELDS_H_
#define BINDINGS_LIBJPEG_DERIVED_FIELDS_H_

#include <cstdint>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/messages.h"

namespace sluice::libjpeg {

// libjpeg knows only the first. The fields of the others are filled in as if
// they too had blocks.
enum class Process : uint8_t { kDct, kLossless, kHierarchical };

// Checks the frame, and works out the sizes of its components.
Step DeriveFrameFields(Info& info);

// Chooses the color spaces, and the other defaults of jpeg_read_header.
void SetOutputDefaults(Info& info, Process process);

// Checks the scan and its tables, and notes what it adds to the picture.
Step DeriveScanFields(Info& info, Process process);

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_DERIVED_FIELDS_H_
