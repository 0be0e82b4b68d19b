#include "cli/system/sandbox.h"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <functional>
#include <string>
#include <vector>

#include "cli/system/file.h"
#include "cli/system/worker.h"

namespace sluice::cli {
namespace {

constexpr int kNoSandbox = 200;

class SandboxTest : public testing::Test {
 protected:
  // Zero if `attempt` succeeds in a child process, else its errno.
  int Try(const std::function<bool()>& attempt, bool confined) {
    pid_t child = -1;
    EXPECT_FALSE(StartWorker(
        [&] {
          if (confined && EnterSandbox({.read = {readable_.descriptor()},
                                        .write = {writable_.descriptor()},
                                        .revise = {}})) {
            return kNoSandbox;
          }
          return attempt() ? 0 : errno;
        },
        child));
    return AwaitWorker(child).exit_code;
  }

  File OpenBothWays() const {
    return File(open(path_.c_str(), O_RDWR | O_CREAT, 0600));
  }

  std::string path_ = testing::TempDir() + "/sandbox-scratch";
  File readable_ = OpenBothWays();
  File writable_ = OpenBothWays();
  File other_ = OpenBothWays();
  char byte_ = 'x';
};

bool Map(int protection, int flags, int descriptor) {
  return mmap(nullptr, 4096, protection, flags, descriptor, 0) != MAP_FAILED;
}

TEST_F(SandboxTest, RefusesWhatWorksOutside) {
  const std::vector<std::pair<std::string, std::function<bool()>>> attempts = {
      {"open", [&] { return open(path_.c_str(), O_RDONLY) >= 0; }},
      {"socket", [] { return socket(AF_UNIX, SOCK_STREAM, 0) >= 0; }},
      {"exec", [] { return execl("/bin/true", "true", nullptr) == 0; }},
      {"write to the input",
       [&] { return write(readable_.descriptor(), &byte_, 1) == 1; }},
      {"read the output",
       [&] { return read(writable_.descriptor(), &byte_, 1) >= 0; }},
      {"truncate the output",
       [&] { return ftruncate(writable_.descriptor(), 0) == 0; }},
      {"use another descriptor",
       [&] { return read(other_.descriptor(), &byte_, 1) >= 0; }},
      {"map the input",
       [&] { return Map(PROT_WRITE, MAP_SHARED, readable_.descriptor()); }},
      {"map code",
       [] { return Map(PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1); }},
  };
  for (const auto& [name, attempt] : attempts) {
    EXPECT_EQ(Try(attempt, false), 0) << name;
    EXPECT_EQ(Try(attempt, true), EPERM) << name;
  }
}

TEST_F(SandboxTest, AllowsWhatWasGranted) {
  const auto work = [&] {
    char copy = 0;
    return write(writable_.descriptor(), &byte_, 1) == 1 &&
           read(readable_.descriptor(), &copy, 1) == 1 && copy == byte_ &&
           Map(PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
  };
  EXPECT_EQ(Try(work, true), 0);
}

}  // namespace

}  // namespace sluice::cli
