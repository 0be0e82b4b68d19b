#ifndef CLI_SYSTEM_OUTPUT_FILE_H_
#define CLI_SYSTEM_OUTPUT_FILE_H_

#include <optional>
#include <string>
#include <system_error>

#include "cli/system/file.h"
#include "cli/system/output_stream.h"
#include "cli/system/sandbox.h"

namespace sluice::cli {

// Where a result goes. A regular file is staged without a name and appears only
// on Commit; a pipe, a device or standard output is written directly.
class OutputFile {
 public:
  // "-" is standard output. Symbolic links are followed.
  std::error_code Open(const std::string& path);

  // Stages a file in `folder`, to be named by CommitAs.
  std::error_code Stage(const std::string& folder);

  // Makes a direct output wait in a scratch file until Commit.
  std::error_code HoldBack();

  // Puts a staged file in place, once it is on the disk, with the owner and
  // permissions of the file that it replaces.
  std::error_code Commit() const;
  std::error_code CommitAs(const std::string& path) const;

  bool is_open() const { return file_.is_open(); }
  bool staged() const { return staged_; }
  int descriptor() const { return file_.descriptor(); }

  // Whether writing this would destroy `file`.
  bool Overwrites(const std::optional<FileIdentity>& file) const {
    return file && file == existing_;
  }
  bool SameDestination(const OutputFile& other) const;
  bool Targets(const std::string& path) const;

  OutputStream stream() const {
    return OutputStream(descriptor(),
                        staged_ ? descriptor() : reader_.descriptor());
  }

  void Grant(Permissions& permissions) const;

 private:
  std::error_code OpenDirect(File file);

  File file_;
  bool staged_ = false;
  // Where the file was staged, if it can be given a name without a copy.
  std::optional<std::string> linkable_folder_;
  std::string path_;
  std::optional<FileIdentity> existing_;
  // Reads back a direct output that is really a new file.
  File reader_;
  // Where an output that is held back goes.
  File destination_;
};

}  // namespace sluice::cli

#endif  // CLI_SYSTEM_OUTPUT_FILE_H_
