// The entry point that libFuzzer and AFL++'s persistent driver both call.

#include <cstddef>
#include <cstdint>

#include "fuzz/support/target.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  sluice::fuzz::Targets().front().run({data, size});
  return 0;
}
