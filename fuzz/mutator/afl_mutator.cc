// MutateStructure as a stage of AFL++, for AFL_CUSTOM_MUTATOR_LIBRARY.

#include <algorithm>
#include <cstddef>

#include "fuzz/mutator/mutator.h"

namespace {

struct AflMutator {
  sluice::test::Random random;
  std::vector<uint8_t> file = {};
};

}  // namespace

extern "C" void* afl_custom_init(void* /*afl*/, unsigned seed) {
  return new AflMutator{sluice::test::Random(seed)};
}

// A result of zero bytes makes AFL++ skip the execution.
extern "C" size_t afl_custom_fuzz(void* state, uint8_t* data, size_t size,
                                  uint8_t** result, uint8_t* /*other*/,
                                  size_t /*other_size*/, size_t max_size) {
  auto& [random, file] = *static_cast<AflMutator*>(state);
  file.assign(data, data + size);
  bool mutated = false;
  for (int i = random.Between(1, 3); i > 0; --i) {
    mutated |= sluice::fuzz::MutateStructure(file, random);
  }
  *result = file.empty() ? data : file.data();
  return mutated ? std::min(file.size(), max_size) : 0;
}

extern "C" void afl_custom_deinit(void* state) {
  delete static_cast<AflMutator*>(state);
}
