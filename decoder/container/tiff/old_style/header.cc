// Gathers a JPEG header from three sources, in turn.
//
// First come the marker segments at tag 513 (JPEGInterchangeFormat), and then
// those at the start of the first strile, unless that lies in the header just
// read. Last, tags 519 to 521 supply any kind of table that is still lacking.
//
// Each table is wrapped as a tables-only stream for Codec::LoadTables. The
// frame and scan headers are kept as values, for OldStyleSplicer to rewrite.

#include "decoder/container/tiff/old_style/header.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "decoder/container/tiff/old_style/search.h"
#include "decoder/pixel/block_layout.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::tiff {
namespace {

constexpr uint64_t kWorkPerHeaderStep = 40;
constexpr uint64_t kWorkPerTableStream = 500;

constexpr size_t kCodeLengths = 16;
constexpr size_t kLongestTaggedTable = kCodeLengths + 256;
constexpr std::array kTableTags = {Tag::kJpegQTables, Tag::kJpegDcTables,
                                   Tag::kJpegAcTables};

size_t CountSymbols(Bytes code_counts) {
  return std::accumulate(code_counts.begin(), code_counts.end(), size_t{0});
}

std::optional<OldStyleFrame> ParseOldStyleFrame(uint8_t marker,
                                                ByteReader payload) {
  OldStyleFrame frame = {.marker = marker, .precision = payload.U8()};
  frame.height = payload.U16();
  frame.width = payload.U16();
  frame.component_count = payload.U8();
  const size_t count =
      std::min<size_t>(frame.component_count, kMaxScanComponents);
  for (auto& component : std::span(frame.components).first(count)) {
    component.id = payload.U8();
    const uint8_t factors = payload.U8();
    component.sampling = {static_cast<uint8_t>(factors >> 4),
                          static_cast<uint8_t>(factors & 15)};
    component.quantization_slot = payload.U8();
    const auto [low, high] =
        std::minmax(component.sampling.horizontal, component.sampling.vertical);
    if (low < 1 || high > 4) return std::nullopt;
  }
  if (!payload.ok() || count == 0) return std::nullopt;
  return frame;
}

bool IsHeaderMarker(uint8_t marker) {
  return marker >= jpeg::kSof0 && marker != jpeg::kEoi &&
         !jpeg::IsRestartMarker(marker);
}

}  // namespace

OldStyleDefaults OldStyleHeader::Defaults(const PageTags& tags) const {
  if (!frame) return {.suggests_ycbcr = tags.Has(Tag::kYCbCrSubSampling)};
  return {.width = frame->width,
          .height = frame->height,
          .samples = frame->component_count,
          .suggests_ycbcr = frame->component_count == 3 && !frame->lossless() &&
                            frame->components[0].id != 'R'};
}

Status OldStyleHeader::LoadTables(Budget& budget, Codec& stream) const {
  for (const TableStream& each : tables) {
    SLUICE_RETURN_IF_ERROR(budget.ChargeWork(kWorkPerTableStream));
    SLUICE_RETURN_IF_ERROR(stream.LoadTables({each.bytes.span(), each.offset}));
  }
  return Ok();
}

OldStyleHeaderReader::OldStyleHeaderReader(Context& context, HeldBytes& held,
                                           const PageTags& tags)
    : context_(context), held_(held), tags_(tags) {}

Result<Progress> OldStyleHeaderReader::Read() {
  if (source_ == Source::kUnlocated) {
    SLUICE_ASSIGN_OR_RETURN(const std::optional<uint64_t> start,
                            LocateOldStyleHeader(context_, held_, tags_));
    if (!start) return Progress::kNeedInput;
    header_.interchange_offset = cursor_ = *start;
    source_ = Source::kInterchange;
  }
  while (source_ != Source::kTags) {
    SLUICE_ASSIGN_OR_RETURN(const Progress progress, ReadMarker());
    if (progress == Progress::kNeedInput) return progress;
  }
  if (AwaitTaggedTables()) return Progress::kNeedInput;
  if (!has_quantization_) {
    SLUICE_ASSIGN_OR_RETURN(header_.quantization_slots,
                            AddTaggedTables(Tag::kJpegQTables));
  }
  if (!has_huffman_) {
    SLUICE_ASSIGN_OR_RETURN(header_.dc_slots,
                            AddTaggedTables(Tag::kJpegDcTables));
    SLUICE_ASSIGN_OR_RETURN(header_.ac_slots,
                            AddTaggedTables(Tag::kJpegAcTables));
    // With no tables at all, those of T.81 Annex K fill two slots.
    header_.last_huffman_slot = 1;
  }

  return Progress::kDone;
}

// A header ends with SOS, or with the first thing that is no marker segment:
// tag 514 is too often wrong to say where.
Result<Progress> OldStyleHeaderReader::ReadMarker() {
  std::array<uint8_t, jpeg::kSegmentHeaderSize> head = {};
  if (held_.Await(FileRange{cursor_, head.size()}.end()))
    return Progress::kNeedInput;
  SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(kWorkPerHeaderStep));
  const bool readable = cursor_ != 0 && held_.Copy(cursor_, head).ok();
  const uint8_t marker = head[1];
  if (!readable || head[0] != 0xFF || !IsHeaderMarker(marker)) {
    NextSource();
  } else if (marker == 0xFF) {
    ++cursor_;
  } else if (marker == jpeg::kSoi) {
    soi_offset_ = cursor_;
    cursor_ += 2;
  } else {
    const uint64_t length = std::max(head[2] << 8 | head[3], 2);
    const FileRange segment = {cursor_, 2 + length};
    // TakeTables adds an EOI, whose offset must lie within the file.
    const bool tables = marker == jpeg::kDqt || marker == jpeg::kDht;
    if (held_.Await(segment.end() + (tables ? jpeg::kMarkerSize : 0)))
      return Progress::kNeedInput;
    const bool complete = segment.end() <= held_.position();
    if (complete) SLUICE_RETURN_IF_ERROR(TakeSegment(marker, segment));
    cursor_ = segment.end();
    if (!complete || marker == jpeg::kSos) NextSource();
  }
  return Progress::kDone;
}

Status OldStyleHeaderReader::TakeSegment(uint8_t marker, FileRange segment) {
  if (jpeg::IsApplicationMarker(marker) || marker == jpeg::kCom) return Ok();
  Budget& budget = context_.budget();
  budget.MarkPosition(segment.offset);
  Buffer<uint8_t> bytes;
  SLUICE_RETURN_IF_ERROR(bytes.AllocateUninitialized(
      budget, segment.size - jpeg::kSegmentHeaderSize));
  SLUICE_RETURN_IF_ERROR(
      held_.Copy(segment.offset + jpeg::kSegmentHeaderSize, bytes.span()));
  ByteReader payload(bytes.span(), segment.offset);
  if (jpeg::IsFrameMarker(marker)) {
    header_.frame = ParseOldStyleFrame(marker, payload);
    source_has_frame_ = header_.frame.has_value();
  } else if (marker == jpeg::kDqt || marker == jpeg::kDht) {
    return TakeTables(
        marker, bytes.span(),
        std::min(segment.end(), held_.position() - jpeg::kMarkerSize));
  } else if (marker == jpeg::kDri) {
    header_.restart_interval = payload.U16();
  } else if (marker == jpeg::kDac) {
    header_.conditioning = std::move(bytes);
  } else if (marker == jpeg::kSos) {
    header_.scan = std::move(bytes);
    header_.data_offset = segment.end();
    header_.whole.reset();
    if (soi_offset_ && source_has_frame_) {
      header_.whole = {*soi_offset_, segment.end() - *soi_offset_};
    }
  }
  return Ok();
}

Status OldStyleHeaderReader::TakeTables(uint8_t marker, Bytes payload,
                                        uint64_t end) {
  (marker == jpeg::kDqt ? has_quantization_ : has_huffman_) = true;
  for (ByteReader tables(payload, 0);
       marker == jpeg::kDht && !tables.empty();) {
    const auto slot = static_cast<uint8_t>(tables.U8() % kMaxScanComponents);
    header_.last_huffman_slot = std::max(header_.last_huffman_slot, slot);
    tables.Skip(CountSymbols(tables.Take(kCodeLengths)));
  }
  const size_t length = payload.size() + 2;
  const std::array<uint8_t, 6> head = {0xFF,
                                       jpeg::kSoi,
                                       0xFF,
                                       marker,
                                       static_cast<uint8_t>(length >> 8),
                                       static_cast<uint8_t>(length)};
  OldStyleHeader::TableStream stream = {
      {}, end - std::min<uint64_t>(end, head.size() + payload.size())};
  for (const Bytes part : {Bytes(head), payload, AsBytes("\xFF\xD9")}) {
    SLUICE_RETURN_IF_ERROR(stream.bytes.Append(context_.budget(), part));
  }
  return header_.tables.PushBack(context_.budget(), std::move(stream));
}

void OldStyleHeaderReader::NextSource() {
  const uint64_t start = header_.interchange_offset;
  const uint64_t first = tags_.Integer(OffsetsTag(tags_)).value_or(0);
  // The first strile often points into the header that was just read.
  const bool covered = first >= start && first <= header_.data_offset;
  const bool go_on = source_ == Source::kInterchange && !covered;
  source_ = go_on ? Source::kFirstStrile : Source::kTags;
  cursor_ = first;
  soi_offset_.reset();
  source_has_frame_ = false;
}

bool OldStyleHeaderReader::AwaitTaggedTables() {
  uint64_t end = 0;
  for (const Tag tag : kTableTags) {
    if (tag == Tag::kJpegQTables ? has_quantization_ : has_huffman_) continue;
    for (size_t i = 0; i < kMaxScanComponents; ++i) {
      const std::optional<uint64_t> offset = tags_.Integer(tag, i);
      if (!offset) continue;
      end = std::max(end, FileRange{*offset, kLongestTaggedTable}.end());
    }
  }
  return held_.Await(end);
}

// Components with equal tables share a slot, which keeps a frame baseline.
Result<std::optional<TableSlots>> OldStyleHeaderReader::AddTaggedTables(
    Tag tag) {
  if (tags_.Integer(tag).value_or(0) == 0) return std::optional<TableSlots>();
  constexpr uint8_t kAcClass = 0x10;
  // Each starts with the byte that names its class and slot.
  std::array<std::array<uint8_t, 1 + kLongestTaggedTable>, kMaxScanComponents>
      storage = {};
  std::array<Bytes, kMaxScanComponents> tables = {};
  TableSlots slots = {};
  uint8_t used = 0;
  for (size_t i = 0; i < slots.size(); ++i) {
    if (tags_.Integer(tag, i).value_or(0) == 0) {
      slots[i] = slots[i - 1];
      continue;
    }
    const std::span<uint8_t> record = storage[used];
    SLUICE_ASSIGN_OR_RETURN(tables[used],
                            ReadTaggedTable(tag, i, record.subspan(1)));
    while (!std::ranges::equal(tables[slots[i]], tables[used])) ++slots[i];
    if (slots[i] < used) continue;
    record[0] = tag == Tag::kJpegAcTables ? kAcClass | used : used;
    SLUICE_RETURN_IF_ERROR(
        TakeTables(tag == Tag::kJpegQTables ? jpeg::kDqt : jpeg::kDht,
                   record.first(1 + tables[used].size()),
                   *tags_.Integer(tag, i) + tables[used].size()));
    ++used;
  }
  return std::optional(slots);
}

Result<Bytes> OldStyleHeaderReader::ReadTaggedTable(
    Tag tag, size_t index, std::span<uint8_t> storage) const {
  const FileRange passed =
      held_.Passed({tags_.Integer(tag, index).value_or(0), storage.size()});
  const auto available = storage.first(static_cast<size_t>(passed.size));
  SLUICE_RETURN_IF_ERROR(held_.Copy(passed.offset, available));
  const size_t size =
      tag == Tag::kJpegQTables
          ? kBlockSize
          : kCodeLengths + CountSymbols(storage.first(kCodeLengths));
  if (size <= available.size()) return Bytes(available.first(size));
  return Invalid(Code::kTiffOldStyleHeader, tags_.OffsetOf(tag),
                 {"tag {} does not point to a table", TagNumber(tag)});
}

}  // namespace sluice::tiff
