#include "decoder/base/event_queue.h"

#include <algorithm>
#include <limits>
#include <span>
#include <string_view>
#include <utility>

#include "decoder/base/unchecked.h"

namespace sluice {
namespace {

// The views of the events are no larger than the decode's memory. This is for
// the entries, such as the fields of a TIFF directory with 65,536 tags.
constexpr uint64_t kHeadroom = uint64_t{64} << 20;

template <typename... Functions>
struct Overloaded : Functions... {
  using Functions::operator()...;
};
template <typename... Functions>
Overloaded(Functions...) -> Overloaded<Functions...>;

// Calls `visit` with each span and string view that the decoder only lends.
template <typename Visit>
void ForEachView(Event& event, Visit visit) {
  const auto each = [&visit](auto&... views) { (visit(views), ...); };
  std::visit(
      Overloaded{
          [&](FinishedRows& it) {
            if (!it.in_place) each(it.rows.data);
          },
          [&](CoefficientRow& it) { each(it.coefficients, it.quantizers); },
          [&](ScanInfo& it) { each(it.components); },
          [&](Segment& it) { each(it.name, it.payload); },
          [&](Metadata& it) { each(it.data); },
          [&](Field& it) {
            each(it.group, it.name);
            if (auto* text = std::get_if<std::string_view>(&it.value))
              each(*text);
          },
          [&](ThumbnailInfo& it) { each(it.source, it.coding, it.data); },
          [&](PageInfo& it) { each(it.compression); }, [](NewHeight&) {},
          [](DamagedRows&) {}, [](PictureEnd&) {}, [](Warning&) {}},
      event);
}

// The room for one view. It is even, to keep the next one's items aligned.
size_t RoomFor(Bytes bytes) { return bytes.size() + bytes.size() % 2; }

}  // namespace

Flow Dispatch(const Event& event, Sink& sink) {
  return std::visit(
      Overloaded{
          [&](const NewHeight& it) { return sink.OnHeight(it.height); },
          [&](const FinishedRows& it) {
            return it.plane ? sink.OnPlaneRows(*it.plane, it.rows)
                            : sink.OnRows(it.rows);
          },
          [&](const CoefficientRow& it) { return sink.OnCoefficients(it); },
          [&](const DamagedRows& it) {
            return sink.OnDamagedRows(it.first, it.count);
          },
          [&](const ScanInfo& it) { return sink.OnScanEnd(it); },
          [&](const Segment& it) { return sink.OnSegment(it); },
          [&](const Metadata& it) { return sink.OnMetadata(it); },
          [&](const Field& it) { return sink.OnField(it); },
          [&](const ThumbnailInfo& it) { return sink.OnThumbnail(it); },
          [&](const PageInfo& it) { return sink.OnPage(it); },
          [&](const PictureEnd& it) { return sink.OnPictureEnd(it); },
          [&](const Warning& it) { return sink.OnWarning(it); }},
      event);
}

EventQueue::EventQueue(const Limits& limits, Allocator* allocator)
    : memory_({.max_memory =
                   std::min(limits.max_memory,
                            std::numeric_limits<uint64_t>::max() - kHeadroom) +
                   kHeadroom},
              allocator) {}

Status EventQueue::Add(const Event& event, uint64_t position) {
  Entry entry = {event, position, {}};
  size_t size = 0;
  ForEachView(entry.event, [&](auto& view) { size += RoomFor(AsBytes(view)); });
  memory_.MarkPosition(position);
  SLUICE_RETURN_IF_ERROR(entry.storage.AllocateUninitialized(memory_, size));

  std::span<uint8_t> room = entry.storage.span();
  ForEachView(entry.event, [&]<typename View>(View& view) {
    const Bytes bytes = AsBytes(view);
    CopyTo(bytes, room);
    SLUICE_UNCHECKED_BEGIN
    view = View(reinterpret_cast<const typename View::value_type*>(room.data()),
                view.size());
    SLUICE_UNCHECKED_END
    room = room.subspan(RoomFor(bytes));
  });
  return entries_.PushBack(memory_, std::move(entry));
}

EventQueue::Entry EventQueue::TakeFirst() {
  Entry first = std::move(entries_[taken_++]);
  if (taken_ == entries_.size()) {
    entries_ = {};
    taken_ = 0;
  }
  return first;
}

}  // namespace sluice
