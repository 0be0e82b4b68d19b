#include "cli/system/paths.h"

#include <dirent.h>
#include <sys/stat.h>

#include <algorithm>
#include <cctype>
#include <cerrno>

#include "absl/cleanup/cleanup.h"
#include "cli/system/file.h"

namespace sluice::cli {

std::string FolderOf(std::string_view path) {
  const size_t slash = path.rfind('/');
  return std::string(
      slash == std::string_view::npos ? "./" : path.substr(0, slash + 1));
}

std::string NameOf(std::string_view path) {
  return std::string(path.substr(path.rfind('/') + 1));
}

std::string ExtensionOf(std::string_view path) {
  const std::string name = NameOf(path);
  const size_t dot = name.rfind('.');
  std::string extension = dot == std::string::npos ? "" : name.substr(dot + 1);
  for (char& letter : extension) {
    letter =
        static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }
  return extension;
}

std::string WithoutExtension(std::string_view path) {
  const std::string name = NameOf(path);
  const size_t dot = name.rfind('.');
  if (dot != std::string::npos && dot > 0)
    path.remove_suffix(name.size() - dot);
  return std::string(path);
}

std::string JoinPath(std::string_view folder, std::string_view name) {
  std::string path(folder);
  if (!path.empty() && !path.ends_with('/')) path.push_back('/');
  return path.append(name);
}

bool SameFolder(const std::string& a, const std::string& b) {
  struct stat first = {};
  struct stat second = {};
  return stat(a.c_str(), &first) == 0 && stat(b.c_str(), &second) == 0 &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

std::error_code MakeFolder(const std::string& path) {
  const std::string folder = JoinPath(path, "");
  for (size_t end = folder.find('/', 1); end != std::string::npos;
       end = folder.find('/', end + 1)) {
    if (mkdir(folder.substr(0, end).c_str(), 0777) != 0 && errno != EEXIST)
      return LastError();
  }
  // The final slash makes this fail for a file.
  struct stat status = {};
  return stat(folder.c_str(), &status) == 0 ? std::error_code() : LastError();
}

std::error_code ListFolder(const std::string& path,
                           std::vector<std::string>& names) {
  DIR* folder = opendir(path.c_str());
  if (folder == nullptr) return LastError();
  const absl::Cleanup close = [folder] { closedir(folder); };
  while (true) {
    errno = 0;
    const dirent* entry = readdir(folder);
    if (entry == nullptr) break;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
  const std::error_code error = LastError();
  std::sort(names.begin(), names.end());
  return error;
}

}  // namespace sluice::cli
