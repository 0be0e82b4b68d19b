// File access through the C library, which MemorySanitizer understands.

#ifndef TESTS_SUPPORT_FILES_H_
#define TESTS_SUPPORT_FILES_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace sluice::test {

// Each aborts on an I/O error.
std::vector<uint8_t> ReadFile(const std::string& path);
void WriteFile(const std::string& path, std::span<const uint8_t> bytes);

// The paths of a directory's entries, sorted; none if it is not a directory.
std::vector<std::string> ListDirectory(const std::string& path);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_FILES_H_
