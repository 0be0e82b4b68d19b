// What sanitizing and converting one file have in common.

#ifndef REWRITE_JOB_JOB_H_
#define REWRITE_JOB_JOB_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>

#include "decoder/base/budget.h"
#include "decoder/base/code_table.h"
#include "decoder/base/result.h"
#include "sluice/file_sink.h"
#include "sluice/options.h"

namespace sluice::rewrite {

class Job {
 public:
  // `size` is that of the whole object.
  Job(const Options& options, FileSink& sink, size_t size)
      : budget_(options.limits, options.allocator, size),
        sink_(&sink),
        strict_(options.strict) {}

  // Makes `state`, an object of a derived class, unless it exists.
  template <typename State, typename JobOptions>
  static Status MakeOnce(State*& state, const JobOptions& options,
                         FileSink& sink) {
    if (state != nullptr) return Ok();
    void* block = AllocateBlock(options.decode.allocator, sizeof(State));
    if (block == nullptr) {
      return {StatusKind::kOutOfMemory, Code::kOutOfMemory, 0};
    }
    state = new (block) State(options, sink);
    return Ok();
  }

  template <typename State>
  static void Destroy(State* state, Allocator* allocator) {
    if (state == nullptr) return;
    std::destroy_at(state);
    FreeBlock(allocator, state, sizeof(State));
  }

  // From now on a warning of damage is an error.
  void RefuseDamage() { refuses_damage_ = true; }

  // Each fails if the sink cancels, or if it tells of damage that is refused.
  Status Warn(const Warning& warning);
  Status Note(Code code, uint64_t offset, Detail detail = {});
  Status Damage(Code code);

  bool Noted(Code code) const { return note_counts_[CodeIndex(code)] != 0; }

  Budget& budget() { return budget_; }
  const Budget& budget() const { return budget_; }
  FileSink& sink() { return *sink_; }
  bool damaged() const { return damaged_; }

 private:
  Budget budget_;
  FileSink* sink_;
  std::array<uint8_t, kCodeCount> note_counts_ = {};
  bool strict_;
  bool refuses_damage_ = false;
  bool damaged_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JOB_JOB_H_
