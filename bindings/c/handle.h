// What the C handles share: their memory, and the rules for calling them.

#ifndef BINDINGS_C_HANDLE_H_
#define BINDINGS_C_HANDLE_H_

#include <cstddef>
#include <memory>
#include <new>
#include <utility>

#include "bindings/c/boundary.h"
#include "bindings/c/translate.h"
#include "sluice/internal/latch.h"
#include "sluice/options.h"
#include "sluice/sluice.h"
#include "sluice/status.h"

namespace sluice::c {

// The caller's functions, or else the C++ heap.
class CallerAllocator final : public Allocator {
 public:
  explicit CallerAllocator(const sluice_options& options)
      : allocate_(options.allocate),
        deallocate_(options.deallocate),
        user_(options.allocator_user) {}

  void* Allocate(size_t size, size_t alignment) override {
    if (allocate_ != nullptr) return allocate_(user_, size, alignment);
    return ::operator new(size, std::align_val_t{alignment}, std::nothrow);
  }

  void Free(void* block, size_t size, size_t alignment) override {
    if (deallocate_ != nullptr) {
      deallocate_(user_, block, size, alignment);
    } else {
      ::operator delete(block, std::align_val_t{alignment});
    }
  }

 private:
  decltype(sluice_options::allocate) allocate_;
  decltype(sluice_options::deallocate) deallocate_;
  void* user_;
};

// A handle is made from the options and `args`, and keeps a CallerAllocator in
// `allocator`. Returns null if there is no memory.
template <typename Handle, typename... Args>
Handle* NewHandle(const sluice_options& options, const Args&... args) {
  void* block =
      CallerAllocator(options).Allocate(sizeof(Handle), alignof(Handle));
  return block == nullptr ? nullptr : new (block) Handle(options, args...);
}

template <typename Handle>
void DeleteHandle(Handle* handle) {
  CallerAllocator allocator = handle->allocator;
  std::destroy_at(handle);
  allocator.Free(handle, sizeof(Handle), alignof(Handle));
}

// The calls that follow serve every handle with a C++ `engine` and a `latch`.
// The engine's own latch cannot keep the errors that the binding finds.

template <typename Handle, typename Step>
sluice_status Run(Handle* handle, Step step) {
  if (handle == nullptr) return SLUICE_MISUSE;
  return ToC(handle->latch.Run(step).kind());
}

template <typename Handle>
sluice_status Push(Handle* handle, const void* data, size_t size) {
  return Run(handle, [&] {
    const auto chunk = TakeInput(data, size);
    return chunk ? handle->engine.Push(*chunk)
                 : BadArgument("the input is null or has an impossible size");
  });
}

template <typename Handle>
sluice_status Finish(Handle* handle) {
  return Run(handle, [&] { return handle->engine.Finish(); });
}

template <typename Handle>
sluice_status GiveError(const Handle* handle, sluice_problem* error) {
  if (handle == nullptr) return SLUICE_MISUSE;
  return GiveStruct(ToC(handle->latch.status()), error);
}

template <typename Handle>
sluice_status GiveSummary(const Handle& handle, bool done,
                          sluice_summary* summary) {
  const auto now = handle.engine.summary();
  return GiveStruct({.struct_size = sizeof(sluice_summary),
                     .done = done || !handle.latch.status().ok(),
                     .damaged = now.damaged,
                     .warnings = now.warnings,
                     .peak_memory = now.peak_memory,
                     .work = now.work},
                    summary);
}

template <typename Handle>
sluice_status Destroy(Handle* handle) {
  if (handle == nullptr) return SLUICE_OK;
  if (handle->latch.in_call()) return SLUICE_MISUSE;
  DeleteHandle(handle);
  return SLUICE_OK;
}

}  // namespace sluice::c

#endif  // BINDINGS_C_HANDLE_H_
