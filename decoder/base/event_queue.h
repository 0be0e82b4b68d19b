// The events that arise between a callback's pause and the next checkpoint.
//
// They are few: the rest of one segment's fields, or a batch of rows that a
// warning came before. Their memory has a budget of its own, which is larger
// than the decode's, so that no limit bites at another place for a caller who
// pauses.

#ifndef DECODER_BASE_EVENT_QUEUE_H_
#define DECODER_BASE_EVENT_QUEUE_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>

#include "decoder/base/memory.h"
#include "sluice/events.h"
#include "sluice/sink.h"

namespace sluice {

struct NewHeight {
  uint32_t height = 0;
};

struct DamagedRows {
  uint32_t first = 0;
  uint32_t count = 0;
};

struct FinishedRows {
  Rows rows;
  // The component, if they are of a plane.
  std::optional<uint8_t> plane = std::nullopt;
  // Whether they lie in the caller's buffer, and so last without a copy.
  bool in_place = false;
};

// Every callback but OnHeader, whose answer cannot wait.
using Event = std::variant<NewHeight, FinishedRows, CoefficientRow, DamagedRows,
                           ScanInfo, Segment, Metadata, Field, ThumbnailInfo,
                           PageInfo, PictureEnd, Warning>;

// Calls the method of `sink` that `event` is for.
Flow Dispatch(const Event& event, Sink& sink);

class EventQueue {
 public:
  struct Entry {
    Event event;
    // The place in the input that was being worked on.
    uint64_t position = 0;
    // What the views of `event` point into.
    Buffer<uint8_t> storage;
  };

  EventQueue(const Limits& limits, Allocator* allocator);

  bool empty() const { return entries_.empty(); }
  Status Add(const Event& event, uint64_t position);
  Entry TakeFirst();

 private:
  Budget memory_;
  Vector<Entry> entries_;
  size_t taken_ = 0;
};

}  // namespace sluice

#endif  // DECODER_BASE_EVENT_QUEUE_H_
