// Who may use a file, and how that passes to the file that replaces it.

#ifndef CLI_SYSTEM_ACCESS_H_
#define CLI_SYSTEM_ACCESS_H_

#include <sys/stat.h>

#include <string>
#include <system_error>

namespace sluice::cli {

class FileAccess {
 public:
  // `status` describes the file at `path`.
  std::error_code Read(const std::string& path, const struct stat& status);

  // Gives a file that this process has just made the same owner, group, mode
  // and ACL. Where one of them cannot be kept, rights are taken away until no
  // other user has more than before.
  std::error_code ApplyTo(int descriptor) const;

 private:
  std::error_code SetPermissions(int descriptor) const;

  struct stat status_ = {};
  // The extended attributes as stored; empty if the file has none.
  std::string posix_acl_;
  std::string nfs4_acl_;
};

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_ACCESS_H_
