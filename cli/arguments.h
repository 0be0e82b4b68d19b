// The command line.

#ifndef CLI_ARGUMENTS_H_
#define CLI_ARGUMENTS_H_

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "cli/picture/picture_sink.h"
#include "sluice/options.h"
#include "sluice/sanitizer.h"

namespace sluice::cli {

enum class Command : uint8_t {
  kNone,
  kDecode,
  kInfo,
  kCheck,
  kSanitize,
  kConvert,
  kExec
};

struct Arguments {
  Command command = Command::kNone;
  bool help = false;
  bool version = false;

  // For exec, these are the program and its arguments.
  std::vector<std::string> inputs;
  std::string output;
  // The format is kept as typed, since each command has its own formats.
  std::string format;

  Options decoder;
  bool max_pixels_given = false;
  bool page_given = false;
  // The most bytes in one push; zero leaves it open.
  uint64_t chunk = 0;
  bool sandbox = true;

  PictureOptions picture;
  bool json = false;
  bool segments = false;

  // Its decoding options are not used: `decoder` has them.
  SanitizeOptions sanitize;
  std::string report;
  std::string out_dir;
  uint32_t jobs = 1;

  Container target = Container::kJpeg;

  // These variables pass the flags on to the drop-in for libjpeg.
  std::map<std::string, std::string> environment;
};

// `words` follow the program's name; `cpu_level` is SLUICE_CPU_LEVEL. After an
// error `arguments` keeps what was parsed, so that its command can be named.
absl::Status ParseArguments(std::span<const std::string_view> words,
                            std::string_view cpu_level, Arguments& arguments);

}  // namespace sluice::cli

#endif  // CLI_ARGUMENTS_H_
