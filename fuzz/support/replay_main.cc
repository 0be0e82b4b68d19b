// Runs fuzz targets over saved inputs, with no fuzzing engine.
//
//   replay                  every target over its folder in corpus/
//   replay TARGET PATH...   one target over files and folders

#include <cstdio>
#include <span>
#include <string>
#include <vector>

#include "fuzz/support/target.h"
#include "tests/support/files.h"

namespace sluice::fuzz {
namespace {

void Replay(const Target& target, const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    // Named first, so that a crash follows its input's name.
    std::fprintf(stderr, "%s\n", path.c_str());
    target.run(test::ReadFile(path));
  }
}

int ReplayCorpus() {
  for (const Target& target : Targets()) {
    const std::string folder = "corpus/" + std::string(target.name);
    const std::vector<std::string> paths = test::ListDirectory(folder);
    if (paths.empty()) {
      std::fprintf(stderr, "%s holds no input\n", folder.c_str());
      return 1;
    }
    Replay(target, paths);
  }
  return 0;
}

int ReplayPaths(std::string_view name, std::span<char*> paths) {
  for (const Target& target : Targets()) {
    if (target.name != name) continue;
    for (const std::string path : paths) {
      const std::vector<std::string> entries = test::ListDirectory(path);
      Replay(target, entries.empty() ? std::vector{path} : entries);
    }
    return 0;
  }
  std::fputs("there is no such target\n", stderr);
  return 2;
}

}  // namespace
}  // namespace sluice::fuzz

int main(int argc, char** argv) {
  const std::span<char*> arguments(argv, argc);
  if (argc == 1) return sluice::fuzz::ReplayCorpus();
  if (argc == 2) {
    std::fputs("usage: replay [TARGET PATH...]\n", stderr);
    return 2;
  }
  return sluice::fuzz::ReplayPaths(arguments[1], arguments.subspan(2));
}
