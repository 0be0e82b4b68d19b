// Gives one mutation in three to MutateStructure, and the rest to libFuzzer.

#include <algorithm>
#include <cstddef>

#include "fuzz/mutator/mutator.h"

// Weak, because other engines link this file without calling it.
extern "C" __attribute__((weak)) size_t LLVMFuzzerMutate(uint8_t* data,
                                                         size_t size,
                                                         size_t max_size);

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size,
                                          size_t max_size, unsigned seed) {
  sluice::test::Random random(seed);
  if (random.OneIn(3)) {
    std::vector<uint8_t> file(data, data + size);
    if (sluice::fuzz::MutateStructure(file, random) && !file.empty() &&
        file.size() <= max_size) {
      std::copy(file.begin(), file.end(), data);
      return file.size();
    }
  }
  return LLVMFuzzerMutate(data, size, max_size);
}
