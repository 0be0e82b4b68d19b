#include "bindings/libjpeg/marker_reader.h"

#include <algorithm>
#include <string_view>
#include <utility>

#include "bindings/libjpeg/header_fields.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::libjpeg {
namespace {

constexpr size_t kLengthSize = 2;

// One call copies at most so much coded data, which then is decoded while it is
// still in the cache. With less than the minimum it asks the source for more,
// because poppler's gives one byte at a time.
constexpr size_t kMostCodedData = 16384;
constexpr size_t kLeastCodedData = 256;

Bytes Unread(const Info& info) {
  return SpanOf(info.src->next_input_byte, info.src->bytes_in_buffer);
}

// Returns how many of the first bytes hold no marker: an FF counts only if the
// stuffed zero follows it here.
size_t PlainSize(Bytes bytes) {
  const std::string_view text = AsText(bytes);
  size_t at = text.find('\xFF');
  while (at < text.size() - 1 && text[at + 1] == 0)
    at = text.find('\xFF', at + 2);
  return std::min(at, text.size());
}

}  // namespace

MarkerRule* MarkerRules::Find(int marker) {
  if (marker == jpeg::kCom) return &rules_.back();
  if (!jpeg::IsApplicationMarker(marker)) return nullptr;
  return &rules_[marker - jpeg::kApp0];
}

// Makes sure that the source has a byte.
Step MarkerReader::Fill(Info& info) {
  const uint64_t limit = budget_.limits().max_input;
  if (offset_ >= limit) {
    return Check(info,
                 {StatusKind::kLimit,
                  Code::kInputLimit,
                  limit,
                  {"the file is over the input limit of {} bytes", limit}});
  }
  budget_.MarkPosition(offset_);
  if (info.src->bytes_in_buffer != 0) return Step::kDone;
  if (!info.src->fill_input_buffer(&info)) return Step::kSuspended;
  return info.src->bytes_in_buffer != 0 ? Step::kDone
                                        : Fail(info, JERR_INPUT_EOF);
}

// Takes up to `size` bytes, after Fill.
Bytes MarkerReader::Take(Info& info, size_t size) {
  ByteReader unread(Unread(info), offset_);
  const Bytes taken = unread.TakeUpTo(
      std::min<uint64_t>(size, budget_.limits().max_input - offset_));
  info.src->next_input_byte = unread.rest().data();
  info.src->bytes_in_buffer = unread.size();
  offset_ = unread.offset();
  return taken;
}

Step MarkerReader::Gather(Info& info, size_t size) {
  while (segment_.size() < size) {
    SLUICE_RETURN_UNLESS_DONE(Fill(info));
    SLUICE_RETURN_UNLESS_DONE(Check(
        info, segment_.Append(budget_, Take(info, size - segment_.size()))));
  }
  return Step::kDone;
}

// `length` includes the field itself.
Step MarkerReader::GatherLength(Info& info, size_t& length) {
  SLUICE_RETURN_UNLESS_DONE(Gather(info, kLengthSize));
  length = ByteReader(segment_.span(), 0).U16();
  return Step::kDone;
}

// The segment's bytes stay where they are until the next one is gathered.
void MarkerReader::EndSegment(Info& info) {
  segment_.clear();
  info.unread_marker = 0;
}

Step MarkerReader::ReadSoi(Info& info) {
  SLUICE_RETURN_UNLESS_DONE(Gather(info, jpeg::kMarkerSize));
  const uint8_t first = segment_[0];
  const uint8_t second = segment_[1];
  EndSegment(info);
  return first == 0xFF && second == jpeg::kSoi
             ? Step::kDone
             : Fail(info, JERR_NO_SOI, {first, second});
}

Step MarkerReader::FindMarker(Info& info) {
  while (info.unread_marker == 0) {
    SLUICE_RETURN_UNLESS_DONE(Fill(info));
    const uint8_t byte = Take(info, 1)[0];
    const bool after_ff = std::exchange(after_ff_, byte == 0xFF);
    if (byte == 0xFF) continue;
    if (after_ff && byte != 0) {
      info.unread_marker = byte;
    } else {
      junk_size_ += after_ff ? 2 : 1;
    }
  }
  if (const uint32_t junk = std::exchange(junk_size_, 0); junk != 0) {
    Warn(info, JWRN_EXTRANEOUS_DATA,
         {static_cast<int>(junk), info.unread_marker});
  }
  return Step::kDone;
}

Step MarkerReader::ReadSegment(Info& info, ByteReader& payload) {
  size_t length = 0;
  SLUICE_RETURN_UNLESS_DONE(GatherLength(info, length));
  if (length < kLengthSize) return Fail(info, JERR_BAD_LENGTH);
  SLUICE_RETURN_UNLESS_DONE(Gather(info, length));
  payload = {segment_.span().subspan(kLengthSize), 0};
  EndSegment(info);
  return Step::kDone;
}

Step MarkerReader::PassSegment(Info& info, const MarkerRule& rule) {
  // A rule that was set while a segment was half read applies to the next one.
  if (rule.processor != nullptr && segment_.empty())
    return CallProcessor(info, rule.processor);

  const auto marker = static_cast<uint8_t>(info.unread_marker);
  size_t length = 0;
  SLUICE_RETURN_UNLESS_DONE(GatherLength(info, length));
  const size_t payload_size = length - std::min(length, kLengthSize);
  const size_t wanted =
      std::max<size_t>(rule.saved_bytes, ColorHintSize(marker));
  SLUICE_RETURN_UNLESS_DONE(
      Gather(info, kLengthSize + std::min(wanted, payload_size)));

  const Bytes data = segment_.span().subspan(kLengthSize);
  if (rule.saved_bytes != 0 && length >= kLengthSize)
    SLUICE_RETURN_UNLESS_DONE(Save(info, data, payload_size));
  EndSegment(info);
  const size_t rest = payload_size - data.size();
  offset_ += rest;
  ReadColorHint(info, marker, {data, 0});
  if (rest != 0) info.src->skip_input_data(&info, static_cast<long>(rest));
  return Step::kDone;
}

// A processor reads from the source behind our back, so the offset follows the
// length field, if that is in sight.
Step MarkerReader::CallProcessor(Info& info,
                                 jpeg_marker_parser_method processor) {
  SLUICE_RETURN_UNLESS_DONE(Fill(info));
  const uint16_t length = ByteReader(Unread(info), 0).U16();
  if (!processor(&info)) return Step::kSuspended;
  offset_ += length;
  EndSegment(info);
  return Step::kDone;
}

Step MarkerReader::Save(Info& info, Bytes data, size_t length) {
  const size_t size = sizeof(jpeg_marker_struct) + data.size();
  SLUICE_RETURN_UNLESS_DONE(Check(info, budget_.ChargeMetadata(size)));
  void* block = info.mem->alloc_large(Common(info), JPOOL_IMAGE, size);
  const std::span<uint8_t> copy =
      SpanOf(static_cast<uint8_t*>(block), size).last(data.size());
  CopyTo(data, copy);

  // Starting at the last one keeps a flood of segments linear.
  jpeg_saved_marker_ptr* link =
      info.marker_list != nullptr && last_saved_ != nullptr ? &last_saved_->next
                                                            : &info.marker_list;
  while (*link != nullptr) link = &(*link)->next;
  *link = last_saved_ = new (block)
      jpeg_marker_struct{.next = nullptr,
                         .marker = static_cast<UINT8>(info.unread_marker),
                         .original_length = static_cast<unsigned int>(length),
                         .data_length = static_cast<unsigned int>(data.size()),
                         .data = copy.data()};
  return Step::kDone;
}

Step MarkerReader::CopyCodedData(Info& info, rewrite::ByteWriter& out) {
  const uint64_t start = offset_;
  while (info.unread_marker == 0 && offset_ - start < kMostCodedData) {
    if (info.src->bytes_in_buffer == 0 && offset_ - start >= kLeastCodedData)
      break;
    const Step filled = Fill(info);
    if (filled == Step::kSuspended && offset_ != start) break;
    SLUICE_RETURN_UNLESS_DONE(filled);

    const Bytes ahead = Unread(info);
    const size_t plain =
        after_ff_
            ? 0
            : PlainSize(ahead.first(std::min(ahead.size(), kMostCodedData)));
    if (plain != 0) {
      out.Write(Take(info, plain));
      continue;
    }
    // An FF is held back until the next byte tells what it starts.
    const uint8_t byte = Take(info, 1)[0];
    if (!std::exchange(after_ff_, byte == 0xFF)) continue;
    const bool restarts = info.restart_interval != 0;
    if (byte == 0xFF) {
      out.U8(byte);
    } else if (byte == 0 || (restarts && jpeg::IsRestartMarker(byte))) {
      out.U16(0xFF00 | byte);
    } else if (restarts && byte < jpeg::kSof0) {
      // This is damage to recover from. TEM is the like of it with no segment.
      out.U16(0xFF00 | jpeg::kTem);
    } else {
      info.unread_marker = byte;
    }
  }
  return Check(info, out.status());
}

}  // namespace sluice::libjpeg
