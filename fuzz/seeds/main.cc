// Writes the seeds into corpus/: bazel run //fuzz/seeds

#include <sys/stat.h>

#include <cstdio>
#include <cstdlib>
#include <string>

#include "fuzz/seeds/seeds.h"
#include "tests/support/files.h"

namespace sluice::fuzz {

void Seeds::Add(std::string_view target, std::string_view name,
                std::span<const uint8_t> bytes) const {
  const std::string folder = root_ + "/" + std::string(target);
  // A real failure shows when the file is written.
  mkdir(folder.c_str(), 0777);
  test::WriteFile(folder + "/" + std::string(name), bytes);
}

}  // namespace sluice::fuzz

int main() {
  const char* checkout = std::getenv("BUILD_WORKSPACE_DIRECTORY");
  if (checkout == nullptr) {
    std::fputs("usage: bazel run //fuzz/seeds\n", stderr);
    return 2;
  }
  const sluice::fuzz::Seeds seeds(std::string(checkout) + "/corpus");
  for (const sluice::fuzz::Source& source : sluice::fuzz::Sources()) {
    std::printf("%s\n", std::string(source.name).c_str());
    source.generate(seeds);
  }
  return 0;
}
