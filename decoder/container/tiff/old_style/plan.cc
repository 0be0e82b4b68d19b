// Writers of Compression 6 disagreed on what a strile holds, and no tag tells.
// The offsets, a few bytes and at worst a trial decode choose among these
// layouts:
//
//   one JPEG file that the strips merely cut up   kStreams, with one cell
//   a whole JPEG stream in each strile            kStreams
//   bare coded data, one frame per strile         kBare
//   bare strips that can be restart intervals     kJoined
//
// Joining is preferred, because chroma is then upsampled across the seams. The
// choice starts over whenever bytes that it awaited arrive.

#include "decoder/container/tiff/old_style/plan.h"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <string_view>

#include "decoder/container/tiff/old_style/splicer.h"
#include "decoder/container/tiff/old_style/trial.h"
#include "decoder/pixel/block_layout.h"

namespace sluice::tiff {
namespace {

constexpr uint64_t kMaxWord = std::numeric_limits<uint16_t>::max();

Size McuSize(const OldStyleFrame& frame) {
  Size mcu = {1, 1};
  if (frame.component_count > 1) {
    for (const OldStyleFrame::Component& component : frame.components) {
      mcu.width = std::max<uint32_t>(mcu.width, component.sampling.horizontal);
      mcu.height = std::max<uint32_t>(mcu.height, component.sampling.vertical);
    }
  }
  const uint32_t unit = frame.lossless() ? 1 : kBlockSide;
  return {mcu.width * unit, mcu.height * unit};
}

// Bare strips have no frame to tell their height, but they are whole MCUs.
void GuessRowsPerStrip(Size mcu, uint64_t grid_rows, Grid& grid) {
  if (grid.tiled || grid.down() == grid_rows) return;
  const uint64_t rows = std::min<uint64_t>(
      grid.height,
      CeilDiv(CeilDiv(uint64_t{grid.height}, grid_rows), mcu.height) *
          mcu.height);
  if (CeilDiv(uint64_t{grid.height}, rows) == grid_rows) {
    grid.strile_height = static_cast<uint32_t>(rows);
  }
}

// A first strile that starts inside the header holds only what follows it.
void SkipHeaderInStriles(const OldStyleHeader& header, StrileTable& table) {
  if (!header.whole) return;
  for (StrileSource& source : table) {
    FileRange& range = source.range;
    if (range.offset > header.whole->offset &&
        range.offset < header.data_offset && range.end() > header.data_offset) {
      range = {header.data_offset, range.end() - header.data_offset};
    }
  }
}

class LayoutChooser {
 public:
  LayoutChooser(Context& context, HeldBytes& held, const PageTags& tags,
                PagePlan& plan)
      : context_(context),
        held_(held),
        tags_(tags),
        plan_(plan),
        header_(*plan.old_style_header),
        interchange_{
            header_.interchange_offset,
            tags.Integer(Tag::kJpegInterchangeFormatLength).value_or(0)},
        first_(tags.Integer(OffsetsTag(tags)).value_or(0)) {}

  Result<Progress> Choose() {
    if (first_ == 0 && interchange_.offset != 0) {
      return UseOneStream(interchange_.offset);
    }
    if (header_.whole && StartsInHeader()) {
      if (plan_.table.size() == 1) return ChooseForOneStrip();
      if (first_ == header_.whole->offset) {
        const std::optional<bool> streams = StrilesAreStreams();
        if (!streams) return Progress::kNeedInput;
        if (*streams) return Progress::kDone;
      }
      if (InterchangeCoversStriles()) return UseOneStream(interchange_.offset);
    } else if (header_.whole && StrilesMissInterchange()) {
      const auto has_eoi = BytesAt(interchange_.end() - 2, "\xFF\xD9");
      if (!has_eoi) return Progress::kNeedInput;
      if (*has_eoi) return UseOneStream(interchange_.offset);
    }
    return ChooseForBareStriles();
  }

 private:
  // The header runs into the strip, but tags may supply what it lacks.
  Result<Progress> ChooseForOneStrip() {
    SkipHeaderInStriles(header_, plan_.table);
    StrileSource& strip = plan_.table[0];
    if (!header_.quantization_slots && !header_.dc_slots && !header_.ac_slots) {
      if (header_.restart_interval || plan_.restart_interval == 0)
        return UseOneStream(header_.whole->offset);
      // Only decoding tells whether tag 515 is true.
      if (held_.Await(strip.range.end())) return Progress::kNeedInput;
      SLUICE_ASSIGN_OR_RETURN(
          const bool alone,
          FirstStripStandsAlone(context_, held_, tags_, plan_));
      if (alone) return UseOneStream(header_.whole->offset);
    }
    strip = {UpToDirectory(strip.range.offset, tags_),
             StrileSource::State::kUnsized};
    return ChooseForBareStriles();
  }

  // Whether the tags tell how many MCUs each strip has. The strips of an intact
  // stream need no counting, and may be cut at any restart.
  bool StripsAreCounted() const {
    const Grid& grid = plan_.page.grid;
    const Bytes scan = header_.scan.span();
    const bool interleaved =
        scan.empty() ||
        scan[0] == CompleteFrame(header_, tags_, plan_.page).component_count;
    return interleaved && !LooksLikeOneStream() &&
           (grid.tiled ||
            tags_.Integer(Tag::kRowsPerStrip) == grid.strile_height);
  }

  bool StartsInHeader() const {
    return first_ >= header_.whole->offset && first_ <= header_.data_offset;
  }

  // Whether a strile other than the first starts with SOI.
  std::optional<bool> StrilesAreStreams() {
    for (const StrileSource& source : plan_.table) {
      if (!source.has_data() || source.range.offset == first_) continue;
      return BytesAt(source.range.offset, "\xFF\xD8");
    }
    return true;
  }

  // Whether `marker` lies at `offset`. Returns nothing while that is awaited.
  std::optional<bool> BytesAt(uint64_t offset, std::string_view marker) {
    std::array<uint8_t, 2> bytes = {};
    if (held_.Await(FileRange{offset, bytes.size()}.end())) return std::nullopt;
    return held_.Copy(offset, bytes).ok() && AsText(bytes) == marker;
  }

  bool InterchangeCoversStriles() const {
    const auto starts_inside = [this](const StrileSource& source) {
      return source.range.offset < interchange_.end();
    };
    return header_.whole->offset == interchange_.offset &&
           plan_.page.grid.across() == 1 &&
           std::ranges::all_of(plan_.table.span(), starts_inside);
  }

  // Either the offsets are wrong, or tag 514 is.
  bool StrilesMissInterchange() const {
    return header_.whole->offset == interchange_.offset &&
           interchange_.end() > header_.data_offset + 2 &&
           (first_ < interchange_.offset || first_ >= interchange_.end());
  }

  // Whether the header and the strips follow each other as in a JPEG file.
  bool LooksLikeOneStream() const {
    if (!header_.whole || !StartsInHeader()) return false;
    uint64_t end = plan_.table[0].range.offset;
    for (const StrileSource& source : plan_.table) {
      if (source.range.offset != end) return false;
      end = source.range.end();
    }
    return header_.frame && header_.frame->height >= plan_.page.grid.height;
  }

  Result<Progress> ChooseForBareStriles() {
    plan_.wrapping = Wrapping::kBare;
    SkipHeaderInStriles(header_, plan_.table);
    const Grid& grid = plan_.page.grid;
    if (grid.striles_per_row() > 1 || grid.down() == 1 ||
        grid.height > kMaxWord || grid.down() != plan_.table.size() ||
        !std::ranges::all_of(plan_.table.span(), &StrileSource::has_data)) {
      return Progress::kDone;
    }
    const std::optional<uint16_t> interval = IntervalForJoining();
    if (LooksLikeOneStream()) {
      if (!interval) return UseOneStream(header_.whole->offset);
      // With no restart interval, only decoding tells whether each strip starts
      // afresh or the stream was merely cut into pieces.
      if (plan_.restart_interval == 0) {
        if (held_.Await(plan_.table[0].range.end()))
          return Progress::kNeedInput;
        SLUICE_ASSIGN_OR_RETURN(
            const bool alone,
            FirstStripStandsAlone(context_, held_, tags_, plan_));
        if (!alone) return UseOneStream(header_.whole->offset);
      }
    }
    if (!interval) return Progress::kDone;
    plan_.restart_interval = *interval;
    if (StripsAreCounted()) {
      plan_.intervals_per_strip = McusPerStrip() / *interval;
    }
    plan_.wrapping = Wrapping::kJoined;
    CollapseGrid();
    return Progress::kDone;
  }

  // Returns zero unless a strip is whole rows of MCUs.
  uint64_t McusPerStrip() const {
    const Grid& grid = plan_.page.grid;
    const OldStyleFrame frame = CompleteFrame(header_, tags_, plan_.page);
    const Size mcu = McuSize(frame);
    if (grid.strile_height % mcu.height != 0) return 0;
    const uint32_t width = frame.width != 0 ? frame.width : grid.strile_width;
    return uint64_t{CeilDiv(width, mcu.width)} *
           (grid.strile_height / mcu.height);
  }

  // Finds a restart interval that ends with every strip.
  std::optional<uint16_t> IntervalForJoining() const {
    const uint64_t mcus = McusPerStrip();
    if (mcus == 0) return std::nullopt;
    const uint64_t interval =
        plan_.restart_interval != 0 ? plan_.restart_interval : mcus;
    if (interval > kMaxWord || mcus % interval != 0) return std::nullopt;
    return static_cast<uint16_t>(interval);
  }

  void CollapseGrid() {
    Grid& grid = plan_.page.grid;
    grid = {.width = grid.width,
            .height = grid.height,
            .strile_width = grid.across() == 1 ? grid.strile_width : grid.width,
            .strile_height = grid.height};
  }

  Result<Progress> UseOneStream(uint64_t offset) {
    plan_.wrapping = Wrapping::kStreams;
    CollapseGrid();
    SLUICE_RETURN_IF_ERROR(plan_.table.Allocate(context_.budget(), 1));
    plan_.table[0] = {UpToDirectory(offset, tags_),
                      StrileSource::State::kUnsized};
    return Progress::kDone;
  }

  Context& context_;
  HeldBytes& held_;
  const PageTags& tags_;
  PagePlan& plan_;
  const OldStyleHeader& header_;
  // What tags 513 and 514 claim.
  FileRange interchange_;
  // The offset of the first strip or tile.
  uint64_t first_;
};

}  // namespace

Result<PagePlan> DraftOldStylePlan(Context& context, const PageTags& tags,
                                   const OldStyleHeader& header) {
  PagePlan plan;
  plan.old_style_header = &header;
  PageFormat& page = plan.page;
  SLUICE_ASSIGN_OR_RETURN(page, ReadPage(context, tags, header.Defaults(tags)));
  SLUICE_ASSIGN_OR_RETURN(
      const uint64_t interval,
      tags.IntegerIn(context, Tag::kJpegRestartInterval, 0, kMaxWord, 0));
  plan.restart_interval =
      header.restart_interval.value_or(static_cast<uint16_t>(interval));
  if (!tags.Has(OffsetsTag(tags)) && header.interchange_offset != 0) {
    SLUICE_RETURN_IF_ERROR(
        context.Warn(Severity::kDeviation, tags.Missing(Tag::kStripOffsets)));
    return plan;
  }
  SLUICE_ASSIGN_OR_RETURN(plan.table, ReadStrileTable(context, tags, page));
  const OldStyleFrame frame = CompleteFrame(header, tags, page);
  if (page.grid.chroma_first && frame.component_count >= 3) {
    page.subsampling = frame.components[0].sampling;
  }
  GuessRowsPerStrip(McuSize(frame),
                    plan.table.size() / page.grid.striles_per_row(), page.grid);
  return plan;
}

Result<Progress> ChooseWrapping(Context& context, HeldBytes& held,
                                const PageTags& tags, PagePlan& plan) {
  return LayoutChooser(context, held, tags, plan).Choose();
}

}  // namespace sluice::tiff
