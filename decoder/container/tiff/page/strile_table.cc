#include "decoder/container/tiff/page/strile_table.h"

#include <algorithm>
#include <utility>

namespace sluice::tiff {
namespace {

using State = StrileSource::State;

// Looking it up, and sorting it among the others.
constexpr uint64_t kWorkPerListedStrile = 300;

// SOI, and the frame and scan headers of one component.
constexpr uint64_t kSmallestStream = 2 + 13 + 10;

uint64_t CountGridRows(const Grid& grid, uint64_t listed) {
  const bool trust_list = !grid.tiled && listed % grid.planes == 0;
  return trust_list ? listed / grid.planes : grid.down();
}

bool HasAnyByteCount(const PageTags& tags) {
  const Tag counts = ByteCountsTag(tags);
  for (size_t i = 0; i < tags.Count(counts); ++i) {
    if (tags.Integer(counts, i).value_or(0) != 0) return true;
  }
  return false;
}

StrileSource Classify(const PageFormat& page, uint64_t offset, uint64_t size,
                      bool zero_is_empty) {
  if (size == 0 && (offset == 0 || zero_is_empty)) return {{}, State::kEmpty};
  if (offset == 0) return {};
  // The striles of Compression 6 may hold nothing but coded data.
  const uint64_t smallest = page.old_style ? 1 : kSmallestStream;
  return {{offset, size}, size < smallest ? State::kUnsized : State::kSized};
}

// Lets each strile with no byte count run up to the next one in the file.
Status MeasureUnsized(Context& context, const PageTags& tags,
                      StrileTable& table) {
  if (std::ranges::count(table.span(), State::kUnsized, &StrileSource::state) ==
      0) {
    return Ok();
  }
  SLUICE_RETURN_IF_ERROR(context.Deviation(
      Code::kTiffByteCount, tags.OffsetOf(ByteCountsTag(tags)),
      {tags.Count(ByteCountsTag(tags)) < tags.Count(OffsetsTag(tags))
           ? "a byte count is missing"
           : "a byte count is too small for a JPEG stream"}));
  Buffer<uint64_t> storage;
  SLUICE_RETURN_IF_ERROR(storage.Allocate(context.budget(), table.size()));
  const std::span<uint64_t> starts = storage.span();
  for (size_t i = 0; i < table.size(); ++i) starts[i] = table[i].range.offset;
  std::ranges::sort(starts);
  for (StrileSource& source : table) {
    if (source.state != State::kUnsized) continue;
    FileRange& range = source.range;
    range = UpToDirectory(range.offset, tags);
    const auto next = std::ranges::upper_bound(starts, range.offset);
    if (next != starts.end()) {
      range.size = std::min(range.size, *next - range.offset);
    }
  }
  return Ok();
}

}  // namespace

Result<StrileTable> ReadStrileTable(Context& context, const PageTags& tags,
                                    const PageFormat& page) {
  const Grid& grid = page.grid;
  const Tag offsets = OffsetsTag(tags);
  const Tag counts = ByteCountsTag(tags);
  const size_t listed = tags.Count(offsets);
  if (listed == 0) {
    const bool for_tiles =
        grid.tiled && tags.TypeCodeOf(Tag::kStripOffsets) == 0;
    return tags.Missing(for_tiles ? Tag::kTileOffsets : Tag::kStripOffsets);
  }
  if (listed != grid.size().value()) {
    SLUICE_RETURN_IF_ERROR(context.Deviation(
        Code::kTiffSegmentCount, tags.OffsetOf(offsets),
        {"{} strips or tiles are listed, but the picture needs {}", listed,
         grid.size().value()}));
  }
  const uint64_t grid_rows = CountGridRows(grid, listed);
  const CheckedSize size = CheckedSize(grid_rows) * grid.striles_per_row();
  context.budget().MarkPosition(tags.OffsetOf(offsets));
  SLUICE_RETURN_IF_ERROR(context.budget().ChargeWork(
      size * kWorkPerListedStrile + CheckedSize(tags.Count(counts)) * 8));
  StrileTable table;
  SLUICE_RETURN_IF_ERROR(table.Allocate(context.budget(), size));

  const bool zero_is_empty = grid.tiled && HasAnyByteCount(tags);
  for (size_t i = 0; i < table.size(); ++i) {
    const GridPlace place = grid.PlaceOf(i);
    const auto entry = static_cast<size_t>(
        (place.plane * grid_rows + place.row) * grid.across() + place.column);
    const std::optional<uint64_t> offset = tags.Integer(offsets, entry);
    if (!offset) continue;
    const std::optional<uint64_t> count = tags.Integer(counts, entry);
    table[i] = Classify(page, *offset, count.value_or(0),
                        zero_is_empty && count.has_value());
    if (table[i].state == State::kEmpty && *offset != 0) {
      SLUICE_RETURN_IF_ERROR(context.Deviation(
          Code::kTiffByteCount, tags.OffsetOf(counts),
          {"the tile at byte {} has a byte count of zero, and is left blank",
           *offset}));
    }
  }
  SLUICE_RETURN_IF_ERROR(MeasureUnsized(context, tags, table));
  return table;
}

FileRange UpToDirectory(uint64_t offset, const PageTags& tags) {
  const uint64_t directory = tags.directory_offset();
  return {offset,
          (directory > offset ? directory : CheckedSize::kOverflow) - offset};
}

}  // namespace sluice::tiff
