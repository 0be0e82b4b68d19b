// The words that stand for the API's values in reports (docs/json.md).

#ifndef REPORT_NAMES_H_
#define REPORT_NAMES_H_

#include <string_view>

#include "sluice/events.h"
#include "sluice/image_info.h"
#include "sluice/status.h"

namespace sluice::report {

std::string_view Name(Container container);
std::string_view Name(Coding coding);
std::string_view Name(ColorSpace space);
std::string_view Name(Alpha alpha);
std::string_view Name(Transfer transfer);
std::string_view Name(Orientation orientation);
std::string_view Name(DensityUnit unit);
std::string_view Name(SegmentKind kind);
std::string_view Name(MetadataKind kind);
std::string_view Name(Severity severity);

// "4:2:0" and the like; empty if the sampling has no such name.
std::string_view SubsamplingName(const ImageInfo& info);

}  // namespace sluice::report

#endif  // REPORT_NAMES_H_
