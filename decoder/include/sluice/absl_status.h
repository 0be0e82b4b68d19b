// Conversion to absl::Status. Only programs that include this link abseil.

#ifndef SLUICE_ABSL_STATUS_H_
#define SLUICE_ABSL_STATUS_H_

#include "absl/status/status.h"
#include "sluice/status.h"

namespace sluice {

inline absl::Status ToAbslStatus(const Status& status) {
  switch (status.kind()) {
    case StatusKind::kOk:
      return absl::OkStatus();
    case StatusKind::kInvalid:
      return absl::InvalidArgumentError(status.ToString());
    case StatusKind::kUnsupported:
      return absl::UnimplementedError(status.ToString());
    case StatusKind::kLimit:
    case StatusKind::kOutOfMemory:
      return absl::ResourceExhaustedError(status.ToString());
    case StatusKind::kCancelled:
      return absl::CancelledError(status.ToString());
    case StatusKind::kMisuse:
      return absl::FailedPreconditionError(status.ToString());
  }
  return absl::UnknownError(status.ToString());
}

}  // namespace sluice

#endif  // SLUICE_ABSL_STATUS_H_
