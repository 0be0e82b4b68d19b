// Runs one client against the drop-in and the system's libjpeg-turbo.

#ifndef TESTS_SUPPORT_DROP_IN_ORACLE_H_
#define TESTS_SUPPORT_DROP_IN_ORACLE_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace sluice::test::drop_in {

struct Comparison {
  // It is empty if the drop-in did what it should.
  std::string difference = {};
  // These count what was found equal, so that a test can tell it compared
  // something.
  size_t calls = 0;
  size_t samples = 0;
};

// The drop-in must behave the same with any source manager. Where the system's
// library has no complaint about the file, it must also behave like that.
Comparison CompareClients(std::span<const uint8_t> file, uint64_t seed);

}  // namespace sluice::test::drop_in

#endif  // TESTS_SUPPORT_DROP_IN_ORACLE_H_
