#include "decoder/base/pacer.h"

#include <cstring>

#include "decoder/base/unchecked.h"

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, size)
#define ASAN_UNPOISON_MEMORY_REGION(address, size)
#endif

namespace sluice {
namespace {

// It follows each frame, because a coroutine is freed with no other argument.
struct FrameOwner {
  Pacer* pacer;
  bool on_stack;
};

constexpr size_t WithOwner(size_t size, size_t alignment) {
  return (size + sizeof(FrameOwner) + alignment - 1) / alignment * alignment;
}

}  // namespace

// NOLINTNEXTLINE(*-member-init): clearing the stack would slow small files.
Pacer::Pacer(const Budget& budget, Allocator* allocator)
    : budget_(budget), allocator_(allocator) {
  ASAN_POISON_MEMORY_REGION(stack_.data(), kStackSize);
}

Pacer::~Pacer() { ASAN_UNPOISON_MEMORY_REGION(stack_.data(), kStackSize); }

void Pacer::BeginCall(uint64_t steps) {
  sink_paused_ = false;
  work_at_start_ = budget_.work();
  steps_left_ = steps != 0 ? steps : std::numeric_limits<uint64_t>::max();
}

void Pacer::Resume(Suspension* innermost) {
  for (Suspension* next = innermost;
       next != nullptr && innermost_ == nullptr;) {
    // Its caller destroys it, so the link is read first.
    std::exchange(next, next->caller)->coroutine.resume();
  }
}

SLUICE_UNCHECKED_BEGIN

void* Pacer::AllocateFrame(size_t size) {
  const size_t whole = WithOwner(size, kFrameAlignment);
  const FrameOwner owner = {this, whole <= kStackSize - stack_used_};
  std::byte* frame = nullptr;
  if (owner.on_stack) {
    frame = &stack_[std::exchange(stack_used_, stack_used_ + whole)];
    ASAN_UNPOISON_MEMORY_REGION(frame, whole);
  } else {
    frame = static_cast<std::byte*>(AllocateBlock(allocator_, whole));
    if (frame == nullptr) return nullptr;
  }
  std::memcpy(frame + size, &owner, sizeof(owner));
  return frame;
}

void Pacer::FreeFrame(void* frame, size_t size) {
  const size_t whole = WithOwner(size, kFrameAlignment);
  FrameOwner owner = {};
  std::memcpy(&owner, static_cast<std::byte*>(frame) + size, sizeof(owner));
  Pacer& pacer = *owner.pacer;
  if (!owner.on_stack) return FreeBlock(pacer.allocator_, frame, whole);
  pacer.stack_used_ -= whole;
  SLUICE_CHECK(frame == &pacer.stack_[pacer.stack_used_]);
  ASAN_POISON_MEMORY_REGION(frame, whole);
}

SLUICE_UNCHECKED_END

}  // namespace sluice
