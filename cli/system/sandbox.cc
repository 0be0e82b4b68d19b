#include "cli/system/sandbox.h"

#include <seccomp.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <initializer_list>
#include <memory>
#include <set>

namespace sluice::cli {
namespace {

// Collects rules; the first error stands.
class Filter {
 public:
  void Allow(int call, std::initializer_list<scmp_arg_cmp> conditions = {}) {
    if (result_ != 0) return;
    result_ = seccomp_rule_add_array(context_.get(), SCMP_ACT_ALLOW, call,
                                     static_cast<unsigned>(conditions.size()),
                                     conditions.begin());
  }

  void AllowOn(const std::vector<int>& descriptors,
               std::initializer_list<int> calls) {
    for (const int call : calls) {
      for (const int descriptor : descriptors) {
        Allow(call,
              {{0, SCMP_CMP_EQ, static_cast<scmp_datum_t>(descriptor), 0}});
      }
    }
  }

  std::error_code Load() {
    if (result_ != 0) return {-result_, std::generic_category()};
    errno = 0;
    const int result = seccomp_load(context_.get());
    // libseccomp turns the kernel's refusal into an error of its own choice.
    return {result != 0 && errno != 0 ? errno : -result,
            std::generic_category()};
  }

 private:
  // Refusing, not killing: C libraries try calls that they can do without.
  std::unique_ptr<void, decltype(&seccomp_release)> context_{
      seccomp_init(SCMP_ACT_ERRNO(EPERM)), &seccomp_release};
  int result_ = context_ ? 0 : -ENOMEM;
};

// Best effort: the filter refuses to use any that stay open.
void CloseOthers(const Permissions& permissions) {
  std::set<unsigned> kept(permissions.read.begin(), permissions.read.end());
  kept.insert(permissions.write.begin(), permissions.write.end());
  unsigned first = 0;
  for (const unsigned descriptor : kept) {
    if (first < descriptor) close_range(first, descriptor - 1, 0);
    first = descriptor + 1;
  }
  close_range(first, ~0U, 0);
}

void AllowMemory(Filter& filter) {
  constexpr scmp_arg_cmp kNotExecutable = {2, SCMP_CMP_MASKED_EQ, PROT_EXEC, 0};
  constexpr scmp_arg_cmp kAnonymous = {3, SCMP_CMP_MASKED_EQ, MAP_ANONYMOUS,
                                       MAP_ANONYMOUS};
  filter.Allow(SCMP_SYS(mmap), {kNotExecutable, kAnonymous});
  filter.Allow(SCMP_SYS(mmap2), {kNotExecutable, kAnonymous});
  filter.Allow(SCMP_SYS(mprotect), {kNotExecutable});
  filter.Allow(SCMP_SYS(madvise), {{2, SCMP_CMP_EQ, MADV_DONTNEED, 0}});
  filter.Allow(SCMP_SYS(brk));
  filter.Allow(SCMP_SYS(mremap));
  filter.Allow(SCMP_SYS(munmap));
}

}  // namespace

std::error_code EnterSandbox(const Permissions& permissions) {
  Filter filter;
  AllowMemory(filter);
  for (const int call :
       {SCMP_SYS(exit), SCMP_SYS(exit_group), SCMP_SYS(poll), SCMP_SYS(ppoll),
        SCMP_SYS(restart_syscall), SCMP_SYS(rt_sigreturn), SCMP_SYS(futex)}) {
    filter.Allow(call);
  }
  filter.AllowOn(permissions.read, {SCMP_SYS(read), SCMP_SYS(pread64)});
  filter.AllowOn(permissions.write, {SCMP_SYS(write)});
  filter.AllowOn(permissions.revise,
                 {SCMP_SYS(pwrite64), SCMP_SYS(ftruncate), SCMP_SYS(lseek)});
  CloseOthers(permissions);
  return filter.Load();
}

}  // namespace sluice::cli
