// The coded data of one scan: MCU rows, restart intervals, and what happens
// when the data is damaged. It recovers as libjpeg-turbo does.

#ifndef DECODER_CODEC_JPEG_SCAN_READER_H_
#define DECODER_CODEC_JPEG_SCAN_READER_H_

#include <cstdint>
#include <optional>

#include "decoder/codec/codec.h"
#include "decoder/codec/jpeg/frame_decoder.h"
#include "decoder/entropy/unstuffer.h"

namespace sluice::jpeg {

class ScanReader {
 public:
  struct Job {
    // ScanReader sets its height, if DNL or the data gives one.
    FrameHeader* frame = nullptr;
    // Without a decoder, the data is only skipped.
    FrameDecoder* decoder = nullptr;
    const FramePlan* plan = nullptr;
    ScanGeometry geometry;
    uint32_t restart_interval = 0;
    uint64_t data_offset = 0;
    // Upsampling spoils this many lines above and below a damaged row.
    uint32_t damage_radius = 0;
  };

  ScanReader(Context& context, CodecClient& client)
      : context_(context), client_(client) {}

  Pacer& pacer() { return context_.pacer(); }

  Status Begin(const Job& job);

  // Takes coded data, and is done once the marker that ends the scan has been
  // taken. The last MCUs wait for End, because a DNL segment may still move the
  // height.
  Task<Result<Progress>> Push(ByteReader& input);

  // Takes coded data up to a marker, and leaves it for the next Push to decode.
  void BufferCodedData(ByteReader& input) { data_.Fill(input); }

  // The input ends inside the scan.
  void Cut(uint64_t offset) { data_.End(Unstuffer::kEndOfInput, offset); }

  // T.81 B.2.5: the DNL segment at `offset` gives `lines`.
  Status DefineHeight(uint32_t lines, uint64_t offset);

  // Decodes what is left, and conceals what is missing.
  Task<Status> End();

  uint8_t marker() const { return data_.marker(); }
  uint64_t marker_offset() const { return data_.marker_offset(); }

  // After End, returns where the bytes that no MCU needed start, if there are
  // any.
  std::optional<uint64_t> unread_offset() const;
  // After End, returns whether the data ran out before the last MCU.
  bool ran_out() const { return interval_.ran_out; }

 private:
  enum class RowState : uint8_t { kNotBegun, kIntact, kDamaged };

  struct Interval {
    uint64_t mcus_left = 0;
    // These are not phases: arithmetic decoding goes on after its data has run
    // out, and can stop before. Once `stopped`, MCUs are concealed, not
    // decoded.
    bool stopped = false;
    bool ran_out = false;
    // The MCUs from here on cannot be trusted.
    bool damaged = false;
    // Once the interval is decoded, these say how many bytes it read, and where
    // they end.
    std::optional<uint64_t> read_bytes = std::nullopt;
    uint64_t end_offset = 0;
  };

  bool row_decoded() const { return run_.mcu == job_.geometry.mcus_per_row(); }
  bool rows_left() const { return row_ < row_count_; }
  bool MarkerEndsScan() const;
  uint64_t OffsetAt(int64_t position) const;

  Status EndSkippedData();
  Status BeginInterval(uint64_t data_offset);
  Status BeginEmptyInterval();
  Task<Status> OnRestartMarker(uint64_t next_offset);

  Task<Status> DecodeAvailable();
  Result<Progress> Advance();
  Status DecodeRun();
  Status RunOut();
  Status BeginRow();
  Task<Status> EndRow();

  Task<Status> InferHeightFromData();
  Status SetHeight(uint32_t lines);

  Context& context_;
  CodecClient& client_;
  Unstuffer data_;
  Job job_;
  Interval interval_;
  McuRun run_;
  uint64_t interval_offset_ = 0;
  uint32_t row_ = 0;
  uint32_t row_count_ = 0;
  uint32_t next_restart_ = 0;
  RowState row_state_ = RowState::kNotBegun;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_SCAN_READER_H_
