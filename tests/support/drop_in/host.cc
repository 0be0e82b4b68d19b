#include "tests/support/drop_in/host.h"

#include <algorithm>
#include <array>
#include <utility>

namespace sluice::test::drop_in {

Host::Host(std::span<const uint8_t> file, Delivery delivery, uint64_t seed)
    : file_(file),
      delivery_(delivery),
      random_(seed),
      largest_piece_(random_.Pick({1, 7, 100, 5000})) {
  info.err = jpeg_std_error(&error_manager_);
  error_manager_.error_exit = [](j_common_ptr common) {
    Host& host = Of(reinterpret_cast<j_decompress_ptr>(common));
    host.Note(host.errors);
    std::longjmp(host.jump_, 1);
  };
  error_manager_.emit_message = [](j_common_ptr common, int level) {
    Host& host = Of(reinterpret_cast<j_decompress_ptr>(common));
    if (level >= 0) return;
    ++common->err->num_warnings;
    constexpr size_t kMostKept = 100;
    if (host.warnings.size() < kMostKept) host.Note(host.warnings);
    if (host.jump_on_warning) std::longjmp(host.jump_, 1);
  };
  info.client_data = this;
  jpeg_create_decompress(&info);
  source_.init_source = [](j_decompress_ptr /*info*/) {};
  source_.fill_input_buffer = Fill;
  source_.skip_input_data = Skip;
  source_.resync_to_restart = jpeg_resync_to_restart;
  source_.term_source = [](j_decompress_ptr it) { ++Of(it).times_ended; };
  info.src = &source_;
}

void Host::Note(std::vector<Message>& messages) {
  std::array<char, JMSG_LENGTH_MAX> text = {};
  error_manager_.format_message(libjpeg::Common(info), text.data());
  messages.push_back({error_manager_.msg_code, text.data()});
}

// Makes a new piece of the last `kept` bytes and some more.
void Host::Append(size_t kept) {
  const bool at_end = next_ >= file_.size();
  // A long segment would otherwise be made up two bytes at a time.
  if (next_ > file_.size() + 16) {
    error_manager_.msg_code = JERR_INPUT_EOF;
    error_manager_.error_exit(libjpeg::Common(info));
  }
  {
    std::vector<uint8_t> piece(piece_.end() - static_cast<ptrdiff_t>(kept),
                               piece_.end());
    if (at_end) {
      piece.insert(piece.end(), {0xFF, JPEG_EOI});
    } else {
      // Growing with what is kept bounds the copying for a long segment.
      const size_t most = delivery_ == Delivery::kWhole
                              ? SIZE_MAX
                              : 1 + kept / 4 + random_.Below(largest_piece_);
      const auto more =
          file_.subspan(next_, std::min(most, file_.size() - next_));
      piece.insert(piece.end(), more.begin(), more.end());
    }
    next_ += piece.size() - kept;
    piece_ = std::move(piece);
  }
  source_.next_input_byte = piece_.data();
  source_.bytes_in_buffer = piece_.size();
  if (!at_end) return;
  error_manager_.msg_code = JWRN_JPEG_EOF;
  error_manager_.emit_message(libjpeg::Common(info), -1);
}

boolean Host::Fill(j_decompress_ptr info) {
  Host& host = Of(info);
  host.suspended_ = host.delivery_ == Delivery::kSuspending;
  if (!host.suspended_) host.Append(0);
  return !host.suspended_;
}

void Host::Skip(j_decompress_ptr info, long size) {
  Host& host = Of(info);
  const size_t here = std::min<size_t>(size, host.source_.bytes_in_buffer);
  host.source_.next_input_byte += here;
  host.source_.bytes_in_buffer -= here;
  host.next_ += size - here;
}

bool Host::Feed() {
  if (!std::exchange(suspended_, false)) return false;
  Append(source_.bytes_in_buffer);
  return true;
}

void Host::Rewind() {
  next_ = source_.bytes_in_buffer = 0;
  suspended_ = false;
}

boolean Host::ProcessMarker(j_decompress_ptr info) {
  Host& host = Of(info);
  jpeg_source_mgr& source = host.source_;
  const auto has = [&](size_t size) {
    host.suspended_ = host.delivery_ == Delivery::kSuspending &&
                      source.bytes_in_buffer < size;
    while (!host.suspended_ && source.bytes_in_buffer < size)
      host.Append(source.bytes_in_buffer);
    return !host.suspended_;
  };
  if (!has(2)) return FALSE;
  const size_t length =
      std::max(source.next_input_byte[0] << 8 | source.next_input_byte[1], 2);
  if (!has(length)) return FALSE;
  host.processed.push_back(static_cast<uint8_t>(info->unread_marker));
  host.processed.insert(host.processed.end(), source.next_input_byte,
                        source.next_input_byte + length);
  Skip(info, static_cast<long>(length));
  return TRUE;
}

}  // namespace sluice::test::drop_in
