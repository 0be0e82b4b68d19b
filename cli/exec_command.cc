// Runs a program with the drop-in for libjpeg preloaded.

#include <dlfcn.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "cli/commands.h"
#include "cli/system/file.h"
#include "cli/system/paths.h"
#include "report/text.h"

namespace sluice::cli {
namespace {

constexpr const char* kDropInName = "libsluice-jpeg.so.62";

// Looks beside the command, as it is installed and as it is built. A name with
// no folder leaves the search to the loader.
std::string FindDropIn() {
  std::error_code error;
  const std::filesystem::path prefix =
      std::filesystem::read_symlink("/proc/self/exe", error)
          .parent_path()
          .parent_path();
  for (const char* folder : {"lib", "bindings/libjpeg"}) {
    const std::filesystem::path path = prefix / folder / kDropInName;
    if (path.is_absolute() && std::filesystem::exists(path, error)) return path;
  }
  return kDropInName;
}

void PutFirstInList(const char* variable, const std::string& item) {
  const char* list = std::getenv(variable);
  const bool empty = list == nullptr || *list == 0;
  setenv(variable, (empty ? item : absl::StrCat(item, ":", list)).c_str(), 1);
}

// The loader would only warn of a library that it cannot preload, and leave the
// files to the system's decoder. So it is tried here first.
absl::Status Preload(const std::string& library) {
  if (library.find_first_of(":;$") != std::string::npos) {
    return absl::InvalidArgumentError(absl::StrCat(
        library, ": the loader takes no path with ':', ';' or '$'"));
  }
  if (dlopen(library.c_str(), RTLD_NOW) == nullptr)
    return absl::NotFoundError(dlerror());
  // A space separates the items of LD_PRELOAD, but not those of the search
  // path.
  const bool has_space = library.find(' ') != std::string::npos;
  if (has_space) PutFirstInList("LD_LIBRARY_PATH", FolderOf(library));
  PutFirstInList("LD_PRELOAD", has_space ? kDropInName : library);
  return absl::OkStatus();
}

ExitCode GiveUp(const std::string& why, ExitCode code) {
  WriteToStandardError(
      absl::StrCat("sluice: error: ", report::EscapeForTerminal(why), "\n"));
  return code;
}

}  // namespace

ExitCode RunExec(const Arguments& arguments) {
  if (const absl::Status status = Preload(FindDropIn()); !status.ok()) {
    return GiveUp(
        absl::StrCat("cannot load the drop-in for libjpeg: ", status.message()),
        ExitCode::kUsageOrIo);
  }
  for (const auto& [name, value] : arguments.environment)
    setenv(name.c_str(), value.c_str(), 1);

  std::vector<std::string> words = arguments.inputs;
  std::vector<char*> pointers(words.size() + 1);
  for (size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  execvp(pointers[0], pointers.data());
  const std::error_code error(errno, std::generic_category());
  return GiveUp(absl::StrCat("cannot run ", words[0], ": ", error.message()),
                error.value() == ENOENT ? ExitCode::kNoSuchProgram
                                        : ExitCode::kCannotRun);
}

}  // namespace sluice::cli
