// The reports of report/, worded for a terminal.

#ifndef CLI_TERMINAL_TEXT_H_
#define CLI_TERMINAL_TEXT_H_

#include <string>
#include <string_view>

#include "report/description.h"
#include "report/findings.h"

namespace sluice::cli {

// Returns one line, without the file's name or a line end.
std::string FindingText(const report::Finding& finding);

// Returns a line such as "photo.jpg: byte 4211: error: ..." for each finding
// but the ordinary ones.
std::string FindingsText(std::string_view file_name,
                         const report::Findings& findings);

// Returns what `sluice info` prints, but for the error.
std::string InfoText(std::string_view file_name,
                     const report::Description& description);

}  // namespace sluice::cli

#endif  // CLI_TERMINAL_TEXT_H_
