#ifndef CLI_SYSTEM_PATHS_H_
#define CLI_SYSTEM_PATHS_H_

#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace sluice::cli {

// With its final slash.
std::string FolderOf(std::string_view path);
std::string NameOf(std::string_view path);

// In lower case, without the dot.
std::string ExtensionOf(std::string_view path);
std::string WithoutExtension(std::string_view path);

std::string JoinPath(std::string_view folder, std::string_view name);

bool SameFolder(const std::string& a, const std::string& b);

// Makes the folders above it too. One that exists is no error.
std::error_code MakeFolder(const std::string& path);

// Sorted.
std::error_code ListFolder(const std::string& path,
                           std::vector<std::string>& names);

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_PATHS_H_
