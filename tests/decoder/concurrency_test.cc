// Decodes the corpus on several threads at once, from the first call on, so
// that TSan sees any state that decoders share.

#include <array>
#include <string>
#include <thread>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/files.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

std::vector<Recording> DecodeAll(
    const std::vector<std::vector<uint8_t>>& files) {
  std::vector<Recording> recordings;
  recordings.reserve(files.size());
  for (const std::vector<uint8_t>& file : files) {
    recordings.push_back(
        Decode(file, {.options = {.limits = {.max_pixels = 1 << 16,
                                             .max_work = 5'000'000}}}));
  }
  return recordings;
}

void DecodeCorpusConcurrently() {
  std::vector<std::vector<uint8_t>> files;
  for (const std::string folder : {"jfif", "spiff", "tiff"}) {
    for (const std::string& path : ListDirectory("corpus/" + folder)) {
      files.push_back(ReadFile(path));
    }
  }
  Require(!files.empty(), "the corpus is missing");

  std::array<std::vector<Recording>, 4> results;
  std::array<std::thread, 4> threads;
  for (size_t i = 0; i < threads.size(); ++i) {
    threads[i] = std::thread([&, i] { results[i] = DecodeAll(files); });
  }
  for (std::thread& thread : threads) thread.join();

  const std::vector<Recording> alone = DecodeAll(files);
  for (const std::vector<Recording>& result : results) {
    for (size_t i = 0; i < alone.size(); ++i) {
      const std::string difference = Difference(result[i], alone[i]);
      Require(difference.empty(), difference);
    }
  }
}

}  // namespace
}  // namespace sluice::test

int main() {
  sluice::test::DecodeCorpusConcurrently();
  return 0;
}
