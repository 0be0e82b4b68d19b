// TIFF files of up to 1 MB that ask for as much work as they can.

#ifndef TESTS_SUPPORT_TIFF_HOSTILE_FILES_H_
#define TESTS_SUPPORT_TIFF_HOSTILE_FILES_H_

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace sluice::test {

struct HostileTiff {
  std::string name;
  std::function<std::vector<uint8_t>()> make;
};

// Under the default limits, each meets the work limit.
std::vector<HostileTiff> HostileTiffs();

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_TIFF_HOSTILE_FILES_H_
