// The frames and scans of one stream, from their headers to the last row.

#ifndef DECODER_CODEC_JPEG_FRAME_SEQUENCE_H_
#define DECODER_CODEC_JPEG_FRAME_SEQUENCE_H_

#include <cstdint>
#include <optional>

#include "decoder/codec/jpeg/frame_decoder.h"
#include "decoder/codec/jpeg/hierarchy.h"
#include "decoder/codec/jpeg/scan_reader.h"

namespace sluice::jpeg {

enum class Ending : uint8_t { kAtEoi, kWithoutEoi };

class FrameSequence {
 public:
  // `declared_size` is the container's, or zero.
  FrameSequence(Context& context, CodecClient& client,
                const RareProcesses* rare, Size declared_size)
      : context_(context),
        client_(client),
        rare_(rare),
        declared_size_(declared_size) {}
  FrameSequence(const FrameSequence&) = delete;
  FrameSequence& operator=(const FrameSequence&) = delete;

  Pacer& pacer() { return context_.pacer(); }

  // A fault in one of these leaves the picture as it was, fit to Finish.
  Status DefineHierarchy(ByteReader payload);
  Status DefineExpansion(ByteReader payload);
  Task<Status> DefineFrame(uint8_t marker, ByteReader payload);
  Task<Status> DefineScan(ByteReader payload, Tables& tables);

  // Starts the scan just defined, and its frame if it is the first.
  Result<ScanReader::Job> BeginScan(const Tables& tables,
                                    HuffmanCache& huffman);

  // Reports the scan, which ended at `end_offset`.
  Status EndScan(const Tables& tables, uint64_t end_offset);

  // Delivers what is owed. Without EOI, what is missing counts as lost.
  Task<Status> Finish(uint64_t offset, Ending ending);

  Task<Status> DrawPreview();

  // Bytes were skipped. If a scan then proves missing, it was among them.
  void NoteJunk() {
    if (frame_state_ == FrameState::kNone) return;
    (begun_ ? junk_among_scans_ : junk_before_scans_) = true;
  }

  // A hierarchy goes on, so it is incomplete unless that frame is decoded.
  void NoteFrameMarker() { frame_pending_ = hierarchy_ != nullptr; }

  // Whether a scan has begun, so that there is something to show.
  bool begun() const { return begun_; }
  // A complete picture needs no further scan, and a closed one allows none.
  bool complete() const;
  bool closed() const { return begun_ && single_scan_ && !hierarchical(); }
  bool hierarchical() const { return hierarchy_header_.has_value(); }
  bool oversized() const { return oversized_; }
  bool in_first_scan() const { return progression_.scan_count() == 1; }

 private:
  // Only a hierarchy comes back from kEnded to kHeaderRead.
  enum class FrameState : uint8_t { kNone, kHeaderRead, kInScans, kEnded };

  bool in_scans() const { return frame_state_ == FrameState::kInScans; }
  Task<Status> BeginPicture();
  Status BeginFrame();
  Task<Status> EndFrame();
  bool LostScan() const;
  Status ReportGaps(uint64_t offset, Ending ending);

  Context& context_;
  CodecClient& client_;
  const RareProcesses* rare_;
  Size declared_size_;
  bool oversized_ = false;
  FramePlan plan_;
  bool begun_ = false;
  uint32_t scans_ended_ = 0;
  bool preview_ready_ = false;
  bool junk_before_scans_ = false;
  bool junk_among_scans_ = false;

  // Only a hierarchical stream has this header, its DHP segment.
  std::optional<FrameHeader> hierarchy_header_;
  Owned<Hierarchy> hierarchy_;
  Expansion expansion_;

  FrameHeader frame_;
  FrameState frame_state_ = FrameState::kNone;
  // A further frame of the hierarchy was announced, and has had no scan yet.
  bool frame_pending_ = false;
  bool single_scan_ = false;
  FramePlan frame_plan_;
  Progression progression_;
  // It is null while the coded data is only skipped.
  Owned<FrameDecoder> decoder_;

  ScanHeader scan_;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_FRAME_SEQUENCE_H_
