#include "decoder/entropy/unstuffer.h"

#include <algorithm>
#include <string_view>

namespace sluice {
namespace {

// The buffer is small enough to stay in the first-level cache beside the
// look-up tables.
constexpr size_t kCapacity = 6144;
static_assert(kCapacity >= 3 * Unstuffer::kLargestMargin);

}  // namespace

Status Unstuffer::Init(Budget& budget) {
  if (!storage_.empty()) return Ok();
  return storage_.AllocateUninitialized(budget,
                                        kCapacity + CodedWindow::kPadding);
}

void Unstuffer::Begin(uint64_t offset) {
  window_ = {.padded = storage_.span()};
  start_offset_ = offset;
  dropped_ = 0;
  stuffed_ = 0;
  after_ff_ = false;
}

void Unstuffer::Fill(ByteReader& input) {
  if (window_.ended) return;
  if (window_.size > kCapacity - kLargestMargin) DropWhatWasRead();
  while (!input.empty() && !window_.ended && window_.size < kCapacity) {
    if (after_ff_) {
      TakeByteAfterFf(input);
      continue;
    }
    // The C library's vector code does the search and the copy.
    const std::string_view ahead =
        AsText(input.rest()).substr(0, kCapacity - window_.size);
    const size_t plain = std::min(ahead.find('\xFF'), ahead.size());
    CopyTo(input.Take(plain), storage_.span().subspan(window_.size));
    window_.size += plain;
    after_ff_ = plain < ahead.size();
    if (after_ff_) input.Skip(1);
  }
}

void Unstuffer::TakeByteAfterFf(ByteReader& input) {
  const uint8_t byte = input.U8();
  if (byte == 0xFF) return;  // T.81 B.1.1.2: a fill byte.
  after_ff_ = false;
  if (byte == 0) {
    storage_[window_.size++] = 0xFF;
    ++stuffed_;
  } else {
    End(byte, input.offset() - 2);
  }
}

void Unstuffer::End(uint8_t marker, uint64_t offset) {
  std::ranges::fill(
      storage_.span().subspan(window_.size, CodedWindow::kPadding), 0);
  window_.ended = true;
  marker_ = marker;
  marker_offset_ = offset;
}

// Every FF in the buffer was followed by a stuffed zero in the file, so the
// zeros before `position` are all of them less one for each later FF.
uint64_t Unstuffer::OffsetAt(int64_t position) const {
  const size_t index = IndexAt(position);
  const auto stuffed_later = std::ranges::count(
      storage_.span().first(window_.size).subspan(index), uint8_t{0xFF});
  return start_offset_ + dropped_ + index + stuffed_ - stuffed_later;
}

size_t Unstuffer::IndexAt(int64_t position) const {
  return std::min(static_cast<size_t>((position + 7) / 8), window_.size);
}

void Unstuffer::DropWhatWasRead() {
  const size_t read =
      std::min(static_cast<size_t>(window_.position / 8), window_.size);
  CopyTo(storage_.span().first(window_.size).subspan(read), storage_.span());
  window_.size -= read;
  window_.position -= 8 * static_cast<int64_t>(read);
  dropped_ += read;
}

}  // namespace sluice
