// The codec reads only whole JPEG streams, so one is written around the data:
//
//   SOI [DAC] DRI SOFn SOS  strip 0  RST0  strip 1  RST1  ...  EOI
//
// The header is built from OldStyleHeader and the tags. A state machine skips
// the marker segments that lead a strile, and passes on its coded data. Writers
// put no restart marker at a seam, or one, or two, so all are dropped and new
// ones are numbered in sequence. Inserted bytes take the offsets just before
// the data that follows them, so that errors still point into the file.

#include "decoder/container/tiff/old_style/splicer.h"

#include <algorithm>
#include <array>
#include <utility>

#include "decoder/syntax/jpeg_markers.h"

namespace sluice::tiff {
namespace {

constexpr uint32_t kMaxFrameSide = 65535;
constexpr uint64_t kWorkPerHeaderByte = 8;
constexpr uint64_t kWorkPerInsertedRestart = 30;

constexpr uint8_t High(size_t value) {
  return static_cast<uint8_t>(value >> 8);
}
constexpr uint8_t Low(uint64_t value) { return static_cast<uint8_t>(value); }

// Bytes that are not in the file stand just before those that follow them.
ByteReader EndingAt(Bytes bytes, uint64_t end_offset) {
  return {bytes, end_offset - std::min<uint64_t>(end_offset, bytes.size())};
}

// The length of the coded data before the first FF that may start a marker.
size_t CodedRun(Bytes bytes) {
  const std::string_view text = AsText(bytes);
  size_t at = text.find('\xFF');
  while (at < text.size() - 1 && text[at + 1] == '\0') {
    at = text.find('\xFF', at + 2);
  }
  return std::min(at, text.size());
}

uint8_t FrameMarkerFromTags(const OldStyleHeader& header, const PageTags& tags,
                            uint8_t precision) {
  constexpr uint64_t kLosslessProc = 14;
  if (tags.Integer(Tag::kJpegProc) == kLosslessProc) return jpeg::kSof0 + 3;
  const bool baseline =
      precision == 8 && header.last_huffman_slot < 2 &&
      std::ranges::max(header.dc_slots.value_or(TableSlots{})) < 2 &&
      std::ranges::max(header.ac_slots.value_or(TableSlots{})) < 2;
  return baseline ? jpeg::kSof0 : jpeg::kSof0 + 1;
}

}  // namespace

OldStyleFrame CompleteFrame(const OldStyleHeader& header, const PageTags& tags,
                            const PageFormat& page) {
  if (header.frame) return *header.frame;
  OldStyleFrame frame = {
      .marker = FrameMarkerFromTags(header, tags, page.bits[0]),
      .precision = page.bits[0],
      .component_count = page.samples};
  for (size_t i = 0; i < frame.components.size(); ++i) {
    const bool chroma = i == 1 || i == 2;
    frame.components[i] = {.id = Low(i + 1),
                           .sampling = chroma ? Sampling{} : page.subsampling,
                           .quantization_slot = Low(chroma ? 1 : 0)};
  }
  return frame;
}

Task<Status> OldStyleSplicer::BeginStream(const Cell& cell, uint64_t offset) {
  state_ = State::kLead;
  restart_owed_ = false;
  next_restart_ = 0;
  const OldStyleHeader& header = setting_.header;
  const OldStyleFrame frame =
      CompleteFrame(header, setting_.tags, setting_.page);
  const Size size = FrameSize(frame, cell);
  if (std::max(size.width, size.height) > kMaxFrameSide ||
      (frame.component_count > kMaxScanComponents && !setting_.page.planar())) {
    return Invalid(Code::kTiffOldStyleHeader, offset,
                   {"the strip or tile is more than one JPEG scan can hold"});
  }
  header_bytes_.clear();
  SLUICE_RETURN_IF_ERROR(header_bytes_.Append(budget_, AsBytes("\xFF\xD8")));
  if (!header.conditioning.empty()) {
    SLUICE_RETURN_IF_ERROR(AddSegment(jpeg::kDac, header.conditioning.span()));
  }
  const uint16_t interval = setting_.restart_interval;
  SLUICE_RETURN_IF_ERROR(
      AddSegment(jpeg::kDri, std::array{High(interval), Low(interval)}));
  SLUICE_RETURN_IF_ERROR(AddFrame(frame, cell));
  SLUICE_RETURN_IF_ERROR(AddScan(frame, cell.plane));
  SLUICE_RETURN_IF_ERROR(
      budget_.ChargeWork(header_bytes_.size() * kWorkPerHeaderByte));
  return stream_.Push(EndingAt(header_bytes_.span(), offset));
}

// A header that spans the picture may include padding columns; its height may
// be that of a strip, of the picture, or of nothing.
Size OldStyleSplicer::FrameSize(const OldStyleFrame& frame,
                                const Cell& cell) const {
  const Grid& grid = setting_.page.grid;
  const bool has_width = frame.width != 0 && grid.across() == 1;
  const bool padded = grid.tiled && !(has_width && grid.down() == 1);
  const Sampling factors = setting_.page.SubsamplingOf(cell.plane);
  return {
      CeilDiv(has_width ? frame.width : grid.strile_width, factors.horizontal),
      CeilDiv(padded ? grid.strile_height : cell.height, factors.vertical)};
}

Status OldStyleSplicer::AddSegment(uint8_t marker, Bytes payload) {
  const size_t length = payload.size() + 2;
  const std::array head = {Low(0xFF), marker, High(length), Low(length)};
  SLUICE_RETURN_IF_ERROR(header_bytes_.Append(budget_, head));
  return header_bytes_.Append(budget_, payload);
}

Status OldStyleSplicer::AddFrame(const OldStyleFrame& frame, const Cell& cell) {
  const bool planar = setting_.page.planar();
  const Size size = FrameSize(frame, cell);
  const uint8_t count = planar ? 1 : frame.component_count;
  std::array<uint8_t, 6 + 3 * kMaxScanComponents> payload = {
      frame.precision,  High(size.height), Low(size.height),
      High(size.width), Low(size.width),   count};
  size_t length = 6;
  for (size_t i = 0; i < count; ++i) {
    const size_t index = std::min(cell.plane + i, kMaxScanComponents - 1);
    const OldStyleFrame::Component& component =
        frame.components[std::min<size_t>(index, frame.component_count - 1)];
    const Sampling factors = planar ? Sampling{} : component.sampling;
    const auto& tagged = setting_.header.quantization_slots;
    const uint8_t slot =
        tagged ? (*tagged)[index] : component.quantization_slot;
    payload[length++] = planar ? Low(index + 1) : component.id;
    payload[length++] = Low(factors.horizontal << 4 | factors.vertical);
    payload[length++] = frame.lossless() ? 0 : slot;
  }
  return AddSegment(frame.marker, std::span(payload).first(length));
}

Status OldStyleSplicer::AddScan(const OldStyleFrame& frame, uint8_t plane) {
  const bool planar = setting_.page.planar();
  const Bytes scan = setting_.header.scan.span();
  const uint8_t count = planar ? 1 : frame.component_count;
  const bool has_scan = scan.size() >= 4;
  // The first of several scans.
  if (has_scan && !planar && scan[0] != count) {
    return AddSegment(jpeg::kSos, scan);
  }
  std::array<uint8_t, 4 + 2 * kMaxScanComponents> payload = {count};
  size_t length = 1;
  for (size_t i = 0; i < count; ++i) {
    const size_t index = std::min(plane + i, kMaxScanComponents - 1);
    payload[length++] = planar ? Low(index + 1) : frame.components[i].id;
    const uint8_t selectors = HuffmanSelectors(index);
    payload[length++] = frame.lossless() ? selectors & 0xF0 : selectors;
  }
  std::array<uint8_t, 3> selection = {0, 63, 0};
  if (has_scan) {
    CopyTo(scan.last(selection.size()), std::span(selection));
  } else if (frame.lossless()) {
    const PageTags& tags = setting_.tags;
    selection = {
        Low(tags.Integer(Tag::kJpegLosslessPredictors, plane).value_or(1)), 0,
        Low(tags.Integer(Tag::kJpegPointTransforms, plane).value_or(0))};
  }
  CopyTo(selection, std::span(payload).subspan(length));
  return AddSegment(jpeg::kSos,
                    std::span(payload).first(length + selection.size()));
}

uint8_t OldStyleSplicer::HuffmanSelectors(size_t component) const {
  const OldStyleHeader& header = setting_.header;
  if (header.dc_slots) {
    const TableSlots ac = header.ac_slots.value_or(*header.dc_slots);
    return Low((*header.dc_slots)[component] << 4 | ac[component]);
  }
  const Bytes scan = header.scan.span();
  if (scan.size() >= 6 + 2 * component) return scan[2 + 2 * component];
  const size_t slot = std::min<size_t>(component, header.last_huffman_slot);
  return Low(slot << 4 | slot);
}

void OldStyleSplicer::BeginNextStrip() {
  state_ = State::kLead;
  seams_ += std::max<uint64_t>(setting_.intervals_per_strip, 1) -
            std::exchange(inner_restarts_, 0);
}

Task<Status> OldStyleSplicer::Push(ByteReader input) {
  while (!input.empty() && state_ != State::kOver) {
    SLUICE_CO_RETURN_IF_ERROR(co_await Step(input));
  }
  co_return Ok();
}

Task<Status> OldStyleSplicer::Step(ByteReader& input) {
  switch (state_) {
    case State::kLead:
      state_ = input.Consume("\xFF") ? State::kLeadMarker : State::kData;
      break;
    case State::kData:
      if (!input.Consume("\xFF")) {
        return PassData(input.Split(CodedRun(input.rest())));
      }
      state_ = State::kDataMarker;
      break;
    case State::kLeadMarker:
    case State::kDataMarker: {
      const uint8_t marker = input.U8();
      return TakeMarker(marker, input.offset());
    }
    case State::kLengthHigh:
      skip_ = size_t{input.U8()} << 8;
      state_ = State::kLengthLow;
      break;
    case State::kLengthLow:
      skip_ = std::max<size_t>(skip_ | input.U8(), 2) - 2;
      state_ = State::kSkipping;
      break;
    case State::kSkipping:
      skip_ -= input.TakeUpTo(skip_).size();
      if (skip_ == 0) state_ = State::kLead;
      break;
    case State::kOver:
      break;
  }
  return Ok();
}

Task<Status> OldStyleSplicer::TakeMarker(uint8_t marker, uint64_t end_offset) {
  if (marker == 0xFF) co_return Ok();
  const bool leading = state_ == State::kLeadMarker;
  if (marker == jpeg::kEoi) {
    state_ = State::kOver;
  } else if (leading && marker >= jpeg::kSof0) {
    const bool bare = marker == jpeg::kSoi || jpeg::IsRestartMarker(marker);
    state_ = bare ? State::kLead : State::kLengthHigh;
  } else if (jpeg::IsRestartMarker(marker)) {
    state_ = State::kData;
    restart_owed_ = true;
  } else {
    state_ = State::kData;
    const std::array bytes = {Low(0xFF), marker};
    SLUICE_CO_RETURN_IF_ERROR(co_await PassData(EndingAt(bytes, end_offset)));
    if (marker == jpeg::kSos) {
      // A later scan has MCUs of its own.
      next_restart_ = 0;
      inner_restarts_ = setting_.intervals_per_strip = 0;
    }
  }
  co_return Ok();
}

Task<Status> OldStyleSplicer::PassData(ByteReader data) {
  const uint64_t seen = std::exchange(restart_owed_, false) ? 1 : 0;
  if (seen != 0 && seams_ == 0 && setting_.intervals_per_strip != 0) {
    if (inner_restarts_ + 1 == setting_.intervals_per_strip) {
      // The strip has had all its intervals, so this is padding.
      state_ = State::kOver;
      co_return Ok();
    }
    ++inner_restarts_;
  }
  SLUICE_CO_RETURN_IF_ERROR(
      budget_.ChargeWork(CheckedSize(seams_) * kWorkPerInsertedRestart));
  for (uint64_t owed = std::max(std::exchange(seams_, 0), seen); owed > 0;
       --owed) {
    const uint8_t number = next_restart_++ % 8;
    SLUICE_CO_RETURN_IF_ERROR(
        co_await PassMarker(jpeg::kRst0 + number, data.offset()));
  }
  co_return co_await stream_.Push(data);
}

Task<Status> OldStyleSplicer::PassMarker(uint8_t marker, uint64_t end_offset) {
  const std::array bytes = {Low(0xFF), marker};
  co_return co_await stream_.Push(EndingAt(bytes, end_offset));
}

Task<Status> OldStyleSplicer::EndStream(uint64_t end_offset) {
  return PassMarker(jpeg::kEoi, end_offset);
}

}  // namespace sluice::tiff
