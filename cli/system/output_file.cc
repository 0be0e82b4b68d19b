#include "cli/system/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <utility>

#include "cli/system/access.h"
#include "cli/system/paths.h"
#include "cli/system/signals.h"

namespace sluice::cli {
namespace {

// The usual 64 KiB is less than one band of a photo, so that the decoder and
// the reader would have to take turns.
constexpr int kPipeSize = 1 << 18;

constexpr int kMaxLinks = 40;
constexpr int kMaxNameAttempts = 100;

// Such a path stands for a file that is already open, and may have no name.
bool NamesDescriptor(const std::string& path) {
  return path.starts_with("/proc/") || path.starts_with("/dev/fd/");
}

// Unlike realpath, also follows a link to a file that does not exist yet.
std::string FollowLinks(std::string path) {
  for (int i = 0; i < kMaxLinks && !NamesDescriptor(path); ++i) {
    std::string target(PATH_MAX, '\0');
    const ssize_t size = readlink(path.c_str(), target.data(), target.size());
    if (size <= 0) break;
    target.resize(static_cast<size_t>(size));
    path = target.starts_with('/') ? target : FolderOf(path).append(target);
  }
  return path;
}

// Without this, a crash could leave the final name on an incomplete file.
// Network file systems also report a full disk this late.
std::error_code Sync(int descriptor) {
  if (fsync(descriptor) == 0) return {};
  const bool cannot_sync = errno == EINVAL || errno == ENOTSUP;
  return cannot_sync ? std::error_code() : LastError();
}

// `old` is the access of the file that this one replaces.
std::error_code Complete(int descriptor, const std::optional<FileAccess>& old) {
  if (old) {
    if (auto error = old->ApplyTo(descriptor)) return error;
  }
  return Sync(descriptor);
}

bool Link(int staged, const std::string& path) {
  return linkat(AT_FDCWD, DescriptorPath(staged).c_str(), AT_FDCWD,
                path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

// Copies `staged` to the unused name `path`.
std::error_code CopyTo(int staged, const std::string& path,
                       const std::optional<FileAccess>& old) {
  const File copy(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                       old ? 0600 : 0666));
  if (!copy.is_open()) return LastError();
  std::error_code error = CopyFile(staged, copy.descriptor());
  if (!error) error = Complete(copy.descriptor(), old);
  if (error) unlink(path.c_str());
  return error;
}

}  // namespace

std::error_code OutputFile::Open(const std::string& path) {
  if (path == "-" || path == "/dev/stdout" || path == "/dev/fd/1") {
    path_ = "-";
    return OpenDirect(File(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)));
  }
  struct stat status = {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (!exists && errno != ENOENT) return LastError();
  path_ = FollowLinks(path);
  if ((exists && !S_ISREG(status.st_mode)) || NamesDescriptor(path_)) {
    return OpenDirect(
        File(open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY)));
  }
  if (exists && faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) != 0) {
    return LastError();
  }
  existing_ = FileIdentity::Of(path);
  return Stage(FolderOf(path_));
}

std::error_code OutputFile::OpenDirect(File file) {
  if (!file.is_open()) return LastError();
  file_ = std::move(file);
  if (const int size = fcntl(descriptor(), F_GETPIPE_SZ);
      size > 0 && size < kPipeSize) {
    fcntl(descriptor(), F_SETPIPE_SZ, kPipeSize);
  }
  existing_ = FileIdentity::Of(descriptor());
  struct stat status = {};
  if (existing_ && fstat(descriptor(), &status) == 0 && status.st_size == 0 &&
      (fcntl(descriptor(), F_GETFL) & O_APPEND) == 0) {
    reader_ =
        File(open(DescriptorPath(descriptor()).c_str(), O_RDONLY | O_CLOEXEC));
  }
  return {};
}

std::error_code OutputFile::Stage(const std::string& folder) {
  staged_ = true;
  file_ = OpenLinkable(folder);
  if (!file_.is_open()) return OpenUnlinked(folder, file_);
  linkable_folder_ = folder;
  return {};
}

std::error_code OutputFile::HoldBack() {
  if (staged_) return {};
  destination_ = std::exchange(file_, File());
  reader_ = File();
  return OpenScratch(file_);
}

std::error_code OutputFile::Commit() const {
  if (destination_.is_open())
    return CopyFile(descriptor(), destination_.descriptor());
  return staged_ ? CommitAs(path_) : std::error_code();
}

std::error_code OutputFile::CommitAs(const std::string& path) const {
  std::optional<FileAccess> old;
  if (struct stat status = {};
      lstat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode)) {
    if (auto error = old.emplace().Read(path, status)) return error;
  }
  // A new file takes its group and ACL from the folder that it is made in, so
  // one that was staged elsewhere is copied.
  const bool can_link = linkable_folder_ &&
                        (old || SameFolder(*linkable_folder_, FolderOf(path)));
  if (can_link) {
    if (auto error = Complete(descriptor(), old)) return error;
  }
  const DeferSignals defer;
  std::error_code error;
  for (int attempt = 0; attempt < kMaxNameAttempts; ++attempt) {
    const std::string temporary = FolderOf(path) + ".sluice-" +
                                  std::to_string(getpid()) + "-" +
                                  std::to_string(attempt);
    error = can_link && Link(descriptor(), temporary)
                ? std::error_code()
                : CopyTo(descriptor(), temporary, old);
    if (error == std::errc::file_exists) continue;
    if (!error && rename(temporary.c_str(), path.c_str()) != 0) {
      error = LastError();
      unlink(temporary.c_str());
    }
    break;
  }
  return error;
}

bool OutputFile::SameDestination(const OutputFile& other) const {
  if (Overwrites(other.existing_)) return true;
  return other.staged_ ? Targets(other.path_)
                       : path_ == "-" && other.path_ == "-";
}

bool OutputFile::Targets(const std::string& path) const {
  return Overwrites(FileIdentity::Of(path)) ||
         (staged_ && NameOf(path_) == NameOf(path) &&
          SameFolder(FolderOf(path_), FolderOf(path)));
}

void OutputFile::Grant(Permissions& permissions) const {
  if (!is_open()) return;
  permissions.write.push_back(descriptor());
  if (!staged_ && !reader_.is_open()) return;
  permissions.read.push_back(staged_ ? descriptor() : reader_.descriptor());
  permissions.revise.push_back(descriptor());
}

}  // namespace sluice::cli
