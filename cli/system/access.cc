// A mode is treated as an ACL of three entries. The kernel judges a user by the
// first class that matches: owner, named user, any of the groups, other. So an
// entry can deny as well as grant, and losing it moves its users to a later
// class. That class is then cut down to what they had.

#include "cli/system/access.h"

#include <endian.h>
#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstring>
#include <vector>

#include "cli/system/file.h"

namespace sluice::cli {
namespace {

constexpr const char* kPosixAclName = "system.posix_acl_access";
constexpr const char* kNfs4AclName = "system.nfs4_acl";
constexpr mode_t kAllRights = ACL_READ | ACL_WRITE | ACL_EXECUTE;

bool MeansNoAcl(int error) { return error == ENODATA || error == ENOTSUP; }

std::error_code ReadAttribute(const std::string& path, const char* name,
                              std::string& value) {
  value.resize(XATTR_SIZE_MAX);
  const ssize_t size =
      lgetxattr(path.c_str(), name, value.data(), value.size());
  if (size < 0 && !MeansNoAcl(errno)) return LastError();
  value.resize(size < 0 ? 0 : static_cast<size_t>(size));
  return {};
}

bool WriteAttribute(int descriptor, const char* name,
                    const std::string& value) {
  return fsetxattr(descriptor, name, value.data(), value.size(), 0) == 0;
}

// Tags are single bits, so `tags` below is a set of them.
class Acl {
 public:
  Acl(mode_t mode, const std::string& attribute) {
    posix_acl_xattr_entry entry = {};
    for (size_t at = sizeof(posix_acl_xattr_header);
         at + sizeof(entry) <= attribute.size(); at += sizeof(entry)) {
      std::memcpy(&entry, &attribute[at], sizeof(entry));
      entries_.push_back(
          {le16toh(entry.e_tag), le16toh(entry.e_perm), le32toh(entry.e_id)});
    }
    if (!entries_.empty()) return;
    entries_ = {{ACL_USER_OBJ, mode >> 6 & kAllRights},
                {ACL_GROUP_OBJ, mode >> 3 & kAllRights},
                {ACL_OTHER, mode & kAllRights}};
  }

  // The old owner may now match any other entry.
  void LoseOwner() {
    Limit(ACL_USER | ACL_GROUP_OBJ | ACL_GROUP | ACL_OTHER,
          Common(ACL_USER_OBJ));
  }

  // The old group's members become others, and the new group's may have been
  // in any group or in none.
  void LoseGroup() {
    Limit(ACL_OTHER, Common(ACL_GROUP_OBJ | ACL_MASK));
    Limit(ACL_GROUP_OBJ, Common(ACL_GROUP | ACL_OTHER));
  }

  // The widest mode that is safe without the named entries.
  mode_t ToMode() const {
    const mode_t group = Common(ACL_GROUP_OBJ | ACL_USER | ACL_MASK);
    const mode_t other = Common(ACL_OTHER | ACL_USER | ACL_GROUP | ACL_MASK);
    return Common(ACL_USER_OBJ) << 6 | group << 3 | other;
  }

  std::string ToAttribute() const {
    std::string attribute;
    Append(posix_acl_xattr_header{htole32(POSIX_ACL_XATTR_VERSION)}, attribute);
    for (const Entry& entry : entries_) {
      Append(posix_acl_xattr_entry{htole16(entry.tag),
                                   htole16(static_cast<uint16_t>(entry.rights)),
                                   htole32(entry.id)},
             attribute);
    }
    return attribute;
  }

 private:
  struct Entry {
    uint16_t tag;
    mode_t rights;
    uint32_t id = 0;
  };

  template <typename Record>
  static void Append(const Record& record, std::string& bytes) {
    bytes.append(reinterpret_cast<const char*>(&record), sizeof(record));
  }

  // The rights that all those entries have.
  mode_t Common(int tags) const {
    mode_t rights = kAllRights;
    for (const Entry& entry : entries_) {
      if ((entry.tag & tags) != 0) rights &= entry.rights;
    }
    return rights;
  }

  void Limit(int tags, mode_t rights) {
    for (Entry& entry : entries_) {
      if ((entry.tag & tags) != 0) entry.rights &= rights;
    }
  }

  std::vector<Entry> entries_;
};

std::error_code SetMode(int descriptor, mode_t mode) {
  if (fchmod(descriptor, mode) == 0) return {};
  const std::error_code error = LastError();
  // Some file systems give every file one mode, and refuse to change it.
  struct stat status = {};
  const bool is_no_wider =
      fstat(descriptor, &status) == 0 && (status.st_mode & 0777 & ~mode) == 0;
  return is_no_wider ? std::error_code() : error;
}

}  // namespace

std::error_code FileAccess::Read(const std::string& path,
                                 const struct stat& status) {
  status_ = status;
  if (auto error = ReadAttribute(path, kPosixAclName, posix_acl_)) return error;
  return ReadAttribute(path, kNfs4AclName, nfs4_acl_);
}

std::error_code FileAccess::ApplyTo(int descriptor) const {
  // SetPermissions sees for itself whether this worked.
  [[maybe_unused]] const int result =
      fchown(descriptor, static_cast<uid_t>(-1), status_.st_gid);
  // The owner changes last, because the right to give a file away does not
  // bring the right to change it afterwards.
  if (auto error = SetPermissions(descriptor)) return error;
  if (status_.st_uid != geteuid() &&
      fchown(descriptor, status_.st_uid, static_cast<gid_t>(-1)) == 0) {
    // If this fails, the narrower permissions stand.
    [[maybe_unused]] const auto error = SetPermissions(descriptor);
  }
  return {};
}

std::error_code FileAccess::SetPermissions(int descriptor) const {
  struct stat now = {};
  if (fstat(descriptor, &now) != 0) return LastError();
  const bool keeps_group = now.st_gid == status_.st_gid;
  Acl acl(status_.st_mode, posix_acl_);
  if (now.st_uid != status_.st_uid) acl.LoseOwner();
  if (!keeps_group) acl.LoseGroup();
  // Setting an ACL sets the mode too.
  if (!posix_acl_.empty() &&
      WriteAttribute(descriptor, kPosixAclName, acl.ToAttribute())) {
    return {};
  }
  // The new file may have inherited the folder's default ACL.
  if (fgetxattr(descriptor, kPosixAclName, nullptr, 0) > 0 &&
      fremovexattr(descriptor, kPosixAclName) != 0) {
    return LastError();
  }
  if (nfs4_acl_.empty()) return SetMode(descriptor, acl.ToMode());
  // An NFSv4 ACL is not parsed, so it is kept whole or the file is private.
  if (keeps_group && WriteAttribute(descriptor, kNfs4AclName, nfs4_acl_)) {
    return {};
  }
  return SetMode(descriptor, acl.ToMode() & S_IRWXU);
}

}  // namespace sluice::cli
