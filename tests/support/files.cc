#include "tests/support/files.h"

#include <dirent.h>

#include <algorithm>
#include <array>
#include <cstdio>

#include "tests/support/require.h"

namespace sluice::test {

std::vector<uint8_t> ReadFile(const std::string& path) {
  std::FILE* file = std::fopen(path.c_str(), "rb");
  Require(file != nullptr, "cannot open " + path);
  std::vector<uint8_t> bytes;
  std::array<uint8_t, 4096> block = {};
  while (const size_t size = std::fread(block.data(), 1, block.size(), file)) {
    bytes.insert(bytes.end(), block.begin(), block.begin() + size);
  }
  Require(std::ferror(file) == 0 && std::fclose(file) == 0,
          "cannot read " + path);
  bytes.shrink_to_fit();
  return bytes;
}

void WriteFile(const std::string& path, std::span<const uint8_t> bytes) {
  std::FILE* file = std::fopen(path.c_str(), "wb");
  Require(file != nullptr, "cannot create " + path);
  const bool written =
      bytes.empty() || std::fwrite(bytes.data(), bytes.size(), 1, file) == 1;
  Require(std::fclose(file) == 0 && written, "cannot write " + path);
}

std::vector<std::string> ListDirectory(const std::string& path) {
  std::vector<std::string> paths;
  DIR* directory = opendir(path.c_str());
  if (directory == nullptr) return paths;
  while (const dirent* entry = readdir(directory)) {
    if (entry->d_name[0] != '.') paths.push_back(path + "/" + entry->d_name);
  }
  closedir(directory);
  std::sort(paths.begin(), paths.end());
  return paths;
}

}  // namespace sluice::test
