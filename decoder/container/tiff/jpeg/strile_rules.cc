#include "decoder/container/tiff/jpeg/strile_rules.h"

#include <utility>

#include "decoder/container/tiff/old_style/header.h"
#include "decoder/container/tiff/page/picture.h"
#include "decoder/pixel/block_layout.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::tiff {
namespace {

// The kind of frame, with DHP and EXP, has a rule of its own.
bool IsAllowedMarker(uint8_t marker) {
  switch (marker) {
    case jpeg::kSoi:
    case jpeg::kEoi:
    case jpeg::kSos:
    case jpeg::kDqt:
    case jpeg::kDht:
    case jpeg::kDac:
    case jpeg::kDri:
    case jpeg::kCom:
    case jpeg::kDhp:
    case jpeg::kExp:
      return true;
    default:
      return jpeg::IsFrameMarker(marker) || jpeg::IsRestartMarker(marker) ||
             jpeg::IsApplicationMarker(marker);
  }
}

}  // namespace

// Broken tables are no error yet: the striles may bring their own.
Status StrileRules::LoadTables(Codec& codec) {
  const OldStyleHeader* header = plan_.old_style_header;
  if (header == nullptr && !tags_.Has(Tag::kJpegTables)) return Ok();
  const ByteReader tables = tags_.Raw(Tag::kJpegTables);
  const Status loaded = header == nullptr
                            ? codec.LoadTables(tables)
                            : header->LoadTables(context_.budget(), codec);
  if (!loaded.ok()) {
    if (!context_.CanRecoverFrom(loaded)) return loaded;
    tables_fault_ =
        header == nullptr
            ? Invalid(Code::kTiffBadJpegTables, loaded.offset(),
                      {"the tables in JPEGTables cannot be read"})
            : Invalid(Code::kTiffOldStyleHeader, loaded.offset(),
                      {"the tables of a Compression 6 page cannot be read"});
    return context_.Warn(Severity::kDeviation, tables_fault_);
  }
  if (header != nullptr) return Ok();
  SLUICE_ASSIGN_OR_RETURN(shared_, CheckJpegTables(context_, tags_));
  return Ok();
}

void StrileRules::BeginStrile(const StrileSource& source) {
  hints_ = {};
  source_ = source;
  first_piece_ = true;
  frame_offset_ = source.range.offset;
  end_of_eoi_.reset();
  has_soi_ = has_own_tables_ = false;
  conditioning_.reset();
  next_component_ = 0;
}

// TIFF's own tags decide everything, so what else a stream holds is only named.
Status StrileRules::ReadSegment(const Segment& segment) {
  SLUICE_RETURN_IF_ERROR(CheckPiece(segment));
  hints_.Read(segment);
  const auto marker = static_cast<uint8_t>(segment.tag);
  const bool ignored =
      segment.kind == SegmentKind::kGap ||
      (segment.kind == SegmentKind::kMarker &&
       (jpeg::IsApplicationMarker(marker) || marker == jpeg::kCom));
  return ignored && !plan_.spliced() ? context_.Emit(segment) : Ok();
}

Status StrileRules::CheckPiece(const Segment& piece) {
  const bool is_marker = piece.kind == SegmentKind::kMarker;
  const auto marker = static_cast<uint8_t>(is_marker ? piece.tag : 0);
  if (jpeg::IsFrameMarker(marker)) frame_offset_ = piece.offset;
  if (marker == jpeg::kSoi) has_soi_ = true;
  if (page_.old_style) return Ok();
  if (marker == jpeg::kDac) conditioning_ = piece.offset;
  if (is_marker && shared_.DiffersFrom(piece)) has_own_tables_ = true;
  if (marker == jpeg::kSoi && end_of_eoi_) {
    SLUICE_RETURN_IF_ERROR(
        context_.Deviation(Code::kTiffEoiNotLast, *end_of_eoi_));
  }
  if (marker == jpeg::kEoi) end_of_eoi_ = piece.offset + piece.size;
  const uint64_t start = source_.range.offset;
  if (std::exchange(first_piece_, false) &&
      (marker != jpeg::kSoi || piece.offset != start)) {
    SLUICE_RETURN_IF_ERROR(context_.Deviation(Code::kTiffSoiNotFirst, start));
  }
  if (!is_marker || IsAllowedMarker(marker)) return Ok();
  return context_.Deviation(
      Code::kTiffForbiddenMarker, piece.offset,
      {"TIFF forbids marker FF{x} in a strip or tile", marker});
}

Status StrileRules::CheckFrame(const ImageInfo& frame, const Cell& cell) {
  SLUICE_RETURN_IF_ERROR(CheckSamples(frame, cell.plane));
  SLUICE_RETURN_IF_ERROR(CheckSize(frame, cell));
  if (page_.old_style) return Ok();
  SLUICE_RETURN_IF_ERROR(CheckProcess(frame));
  SLUICE_RETURN_IF_ERROR(CheckIdentifiers(frame, cell.plane));
  return CheckWholeMcus(frame);
}

Status StrileRules::CheckColor(const ImageInfo& frame, ColorSpace chosen) {
  if (!tags_.Has(Tag::kPhotometric)) return Ok();
  return hints_.Check(context_, page_, chosen, frame);
}

Status StrileRules::WarnOversized(const ImageInfo& frame) {
  return context_.Deviation(
      Code::kTiffFrameSize, frame_offset_,
      {"the frame is too large for its header; the tags give {} x {}",
       frame.width, frame.height});
}

Status StrileRules::CheckReshaping() {
  return Require(page_.dng, Code::kTiffFrameSize,
                 {"the frame holds the right number of samples in another "
                  "shape, which only DNG allows"});
}

Status StrileRules::CheckScan(const ScanInfo& scan) {
  if (page_.old_style || !sequential_) return Ok();
  const bool in_order = scan.components.front() >= next_component_;
  next_component_ = scan.components.back() + 1U;
  if (in_order) return Ok();
  return context_.Deviation(
      Code::kComponentOrder, scan.offset,
      {"TIFF Technical Note 2 requires scans in the order of the components"});
}

Status StrileRules::CheckConditioning(std::optional<uint64_t>& offset) {
  const std::optional<uint64_t> found = std::exchange(offset, std::nullopt);
  if (!found || arithmetic_) return Ok();
  return context_.Deviation(
      Code::kTiffForbiddenMarker, *found,
      {"TIFF forbids a DAC segment without arithmetic coding"});
}

Status StrileRules::CheckEnd(FileRange passed, StreamTraits traits) {
  if (page_.old_style) return Ok();
  SLUICE_RETURN_IF_ERROR(CheckConditioning(conditioning_));
  if (traits.redefines_tables) {
    // Versions of libtiff repeat the same tables in each strip.
    constexpr Code kCode = Code::kTiffTableRedefined;
    SLUICE_RETURN_IF_ERROR(has_own_tables_
                               ? context_.Deviation(kCode, passed.offset)
                               : context_.Habit(kCode, passed.offset));
  }
  const bool sized = source_.state == StrileSource::State::kSized;
  if (!end_of_eoi_) {
    return context_.Deviation(Code::kTiffEoiNotLast, passed.end());
  }
  if (!sized || *end_of_eoi_ == source_.range.end()) return Ok();
  if (passed.size == source_.range.size) {
    return context_.Deviation(Code::kTiffEoiNotLast, *end_of_eoi_);
  }
  return WarnPastEnd(source_.range);
}

Status StrileRules::WarnPastEnd(FileRange strile) {
  return context_.Deviation(
      Code::kTiffByteCount, strile.offset,
      {"the byte count {} runs past the end of the file", strile.size});
}

// The JPEG decoder sees only the strile, and so may name a mere consequence.
Status StrileRules::ExplainFault(const Status& fault,
                                 const StrileSource& source,
                                 FileRange passed) const {
  if (fault.code() == Code::kMissingQuantizationTable && !tables_fault_.ok()) {
    return tables_fault_;
  }
  const bool whole = source.state == StrileSource::State::kSized &&
                     passed.size == source.range.size;
  if (plan_.spliced() || !whole) return fault;
  if (!has_soi_) {
    return Invalid(Code::kTiffSoiNotFirst, passed.offset,
                   {page_.grid.tiled ? "the tile holds no JPEG stream"
                                     : "the strip holds no JPEG stream"});
  }
  if (fault.code() != Code::kTruncated) return fault;
  return Invalid(
      Code::kTiffByteCount, passed.offset,
      {"the byte count {} ends the JPEG stream before its first scan",
       passed.size});
}

Status StrileRules::CheckProcess(const ImageInfo& frame) {
  arithmetic_ = frame.arithmetic;
  sequential_ = frame.coding != Coding::kProgressive && !frame.hierarchical;
  SLUICE_RETURN_IF_ERROR(
      Require(sequential_, Code::kTiffForbiddenProcess,
              {frame.hierarchical ? "TIFF forbids hierarchical JPEG"
                                  : "TIFF forbids progressive JPEG"}));
  SLUICE_RETURN_IF_ERROR(CheckConditioning(shared_.conditioning));
  const Process process = {frame.coding, frame.arithmetic};
  if (!process_) process_ = process;
  return Require(process == *process_, Code::kTiffMixedProcesses);
}

Status StrileRules::CheckIdentifiers(const ImageInfo& frame, uint8_t plane) {
  const size_t count = page_.planar() ? 1 : frame.component_count;
  bool same = true;
  for (size_t i = 0; i < count; ++i) {
    std::optional<uint8_t>& known = identifiers_[plane + i];
    if (!known) known = frame.components[i].id;
    same = same && known == frame.components[i].id;
  }
  return Require(same, Code::kTiffMixedIdentifiers);
}

Status StrileRules::CheckSize(const ImageInfo& frame, const Cell& cell) {
  const auto [width, height] = page_.FrameSizeOf(cell);
  const uint32_t padded = CeilDiv(page_.grid.strile_height,
                                  page_.SubsamplingOf(cell.plane).vertical);
  // Many writers pad the last strip, and readers drop the extra rows.
  if (frame.width == width && frame.height != height &&
      frame.height == padded) {
    return context_.Habit(
        Code::kTiffFrameSize, frame_offset_,
        {"the last strip's frame has {} rows, but only {} remain", padded,
         height});
  }
  return Require(frame.width == width && frame.height == height,
                 Code::kTiffFrameSize,
                 {"the frame is not {} x {}, the size of its strip or tile",
                  width, height});
}

Status StrileRules::CheckSamples(const ImageInfo& frame, uint8_t plane) {
  const size_t count = page_.planar() ? 1 : page_.samples;
  SLUICE_RETURN_IF_ERROR(
      Require(frame.component_count == count, Code::kTiffComponentCount,
              {"the frame has {} components, but the tags call for {}",
               frame.component_count, count}));
  bool same_precision = true;
  for (const uint8_t bits : std::span(page_.bits).subspan(plane, count)) {
    same_precision = same_precision && bits == frame.precision;
  }
  SLUICE_RETURN_IF_ERROR(Require(same_precision, Code::kTiffPrecision));
  return Require(SamplingAgrees(frame), Code::kTiffSampling);
}

bool StrileRules::SamplingAgrees(const ImageInfo& frame) const {
  const Sampling luma = page_.planar() ? Sampling{} : page_.subsampling;
  for (size_t i = 0; i < frame.component_count; ++i) {
    const Sampling found = {frame.components[i].horizontal,
                            frame.components[i].vertical};
    if (found != (i == 1 || i == 2 ? Sampling{} : luma)) return false;
  }
  return true;
}

Status StrileRules::CheckWholeMcus(const ImageInfo& frame) {
  // A lossless MCU holds one sample of each chroma component.
  const uint32_t unit = frame.coding == Coding::kLossless ? 1 : kBlockSide;
  const Grid& grid = page_.grid;
  const Sampling blocks =
      page_.planar() ? page_.subsampling : LargestSampling(frame);
  const bool whole_columns =
      grid.strile_width % (unit * blocks.horizontal) == 0;
  const bool whole_rows = grid.strile_height % (unit * blocks.vertical) == 0;
  return Require(
      grid.tiled ? whole_columns && whole_rows : whole_rows || grid.down() == 1,
      Code::kTiffPartialMcu);
}

Status StrileRules::Require(bool kept, Code code, Detail detail) {
  return kept ? Ok() : context_.Deviation(code, frame_offset_, detail);
}

}  // namespace sluice::tiff
