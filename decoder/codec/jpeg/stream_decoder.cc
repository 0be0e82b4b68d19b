// The outer loop of JPEG decoding. Push moves between three activities: seeking
// a marker (MarkerFinder), gathering its segment (SegmentGatherer), and reading
// the coded data after SOS (ScanReader). Each can stop at any byte. A whole
// segment is reported to the container and then interpreted: tables go to
// Tables, and frame and scan headers to FrameSequence.
//
// A fault before the first scan is an error. After that there is something to
// show, so a recoverable fault ends the stream (Abandon), and the rows that are
// missing are concealed. README.md has a map of the whole codec.

#include "decoder/codec/jpeg/stream_decoder.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "decoder/codec/jpeg/frame_sequence.h"
#include "decoder/codec/jpeg/marker_reader.h"
#include "decoder/codec/jpeg/scan_reader.h"
#include "decoder/codec/jpeg/tables_stream.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::jpeg {
namespace {

// More junk than this is the remains of something, not a writer's slip.
constexpr uint64_t kMostStrayBytes = 16;

// T.81 Figure B.16: the order of markers, and what to do when it is broken.
class StreamDecoder final : public Codec {
 public:
  StreamDecoder(Context& context, CodecClient& client,
                const RareProcesses* rare)
      : context_(context),
        client_(client),
        rare_(rare),
        scan_(context, client) {}

  Pacer& pacer() { return context_.pacer(); }

  Status LoadTables(ByteReader stream) override {
    if (!loaded_) {
      SLUICE_ASSIGN_OR_RETURN(loaded_, MakeOwned<Tables>(context_.budget()));
    }
    return ParseTablesStream(context_, stream, *loaded_);
  }

  // A look-up table is built again only if its definition differs.
  Task<Status> Begin(const StreamSetup& setup) override {
    frames_.emplace(context_, client_, rare_, setup.size);
    tables_ = loaded_ ? *loaded_ : Tables();
    tables_.written = 0;
    state_ = State::kUnstarted;
    place_ = Place::kBeforeSoi;
    junk_size_ = embedded_depth_ = 0;
    embedded_offset_.reset();
    return Ok();
  }

  std::optional<uint64_t> end_offset() const override {
    return state_ == State::kTrailer ? std::optional(end_offset_)
                                     : std::nullopt;
  }

  StreamTraits traits() const override {
    return {.redefines_tables =
                loaded_ && (loaded_->written & tables_.written) != 0,
            .oversized = frames_ && frames_->oversized(),
            .read_end = read_end_,
            .last_marker = finder_.marker()};
  }

  Task<Status> Push(ByteReader input) override {
    if (state_ == State::kUnstarted) Seek(input.offset());
    while (!input.empty() && !ended()) {
      SLUICE_CO_RETURN_IF_ERROR(co_await Step(input));
      read_end_ = input.offset();
      co_await pacer().Checkpoint();
    }
    co_return Ok();
  }

  void BufferCodedData(ByteReader& input) override {
    if (state_ == State::kScan) scan_.BufferCodedData(input);
  }

  Task<Status> Finish(uint64_t end_offset) override {
    if (!frames().begun()) {
      if (embedded_offset_) {
        co_return Invalid(Code::kEmbeddedPicture, *embedded_offset_,
                          {"the file is damaged, and only an embedded picture, "
                           "such as a thumbnail, can be found in it"});
      }
      if (state_ == State::kSeeking && place_ == Place::kAfterEoi) {
        co_return Invalid(Code::kNoPicture, end_offset);
      }
      co_return Invalid(Code::kTruncated, end_offset,
                        {"the file is cut short before its first scan"});
    }
    if (state_ == State::kScan) scan_.Cut(end_offset);
    if (state_ == State::kScan || state_ == State::kHeight) {
      const bool cut_in_scan = state_ == State::kScan;
      SLUICE_CO_RETURN_IF_ERROR(co_await EndScan());
      // A sink that pauses at the end of the scan may want a preview of it.
      co_await pacer().Checkpoint();
      if (cut_in_scan && scan_.ran_out()) {
        SLUICE_CO_RETURN_IF_ERROR(
            co_await EndPicture(end_offset, Ending::kWithoutEoi));
      }
    }
    if (!ended()) {
      // A segment that is cut off belongs to the trailer.
      const uint64_t last = state_ == State::kSegment ? segment_.marker_offset()
                                                      : finder_.gap_start();
      SLUICE_CO_RETURN_IF_ERROR(
          co_await Abandon(Invalid(Code::kTruncated, end_offset), last));
    }
    co_return Report(SegmentKind::kTrailer, "trailer", end_offset_, end_offset);
  }

  Task<Status> DrawPreview() override { return frames().DrawPreview(); }

 private:
  enum class State : uint8_t {
    kUnstarted,
    kSeeking,
    kSegment,
    kScan,
    // The DNL segment that ends the first scan is being gathered.
    kHeight,
    kTrailer,
  };

  // Where the latest marker left the stream. If SOI is missing, the first
  // marker stands in for it. A picture may follow a stream of tables' EOI.
  enum class Place : uint8_t { kBeforeSoi, kAfterSoi, kAfterEoi };
  using Gap = MarkerFinder::Gap;

  FrameSequence& frames() {
    SLUICE_CHECK(frames_.has_value());
    return *frames_;
  }

  Task<Status> Step(ByteReader& input) {
    if (state_ == State::kScan) return ReadScan(input);
    if (state_ == State::kSeeking) {
      if (finder_.Find(input) == Progress::kNeedInput) return Ok();
      return OnMarker();
    }
    SLUICE_ASSIGN_OR_RETURN(const Progress progress,
                            segment_.Gather(context_.budget(), input));
    if (progress == Progress::kNeedInput) return Ok();
    if (state_ == State::kHeight) return OnHeightSegment(input.offset());
    SLUICE_RETURN_IF_ERROR(ReportSegment());
    Seek(input.offset());
    return ActOnSegment(input.offset());
  }

  Task<Status> OnHeightSegment(uint64_t next_offset) {
    const uint32_t lines =
        segment_.length_was_wrong() ? 0 : segment_.content().U16();
    SLUICE_CO_RETURN_IF_ERROR(
        scan_.DefineHeight(lines, segment_.marker_offset()));
    SLUICE_CO_RETURN_IF_ERROR(co_await EndScan());
    SLUICE_CO_RETURN_IF_ERROR(ReportGap(segment_.marker_offset()));
    SLUICE_CO_RETURN_IF_ERROR(ReportSegment());
    Seek(next_offset);
    co_return Ok();
  }

  void Seek(uint64_t offset, Gap so_far = Gap::kFill) {
    finder_.Begin(offset, so_far);
    state_ = State::kSeeking;
  }

  // A hierarchy of full size may go on, after a little junk.
  bool MayBeginCorrection(uint8_t marker, uint64_t offset) {
    return frames().hierarchical() &&
           offset - finder_.gap_start() <= kMostStrayBytes &&
           (IsDifferentialFrameMarker(marker) || DefinesTables(marker));
  }

  // A segment whose marker or length is damaged is read as junk, and so is a
  // picture whose headers are lost. An SOI after that is a thumbnail's or a
  // preview's, so all up to the matching EOI counts as junk too.
  bool IsInEmbeddedStream(uint8_t marker, uint64_t offset) {
    if (place_ == Place::kBeforeSoi || frames().begun()) return false;
    const uint64_t gap =
        finder_.skipped_junk() ? offset - finder_.gap_start() : 0;
    if (marker == kSoi && junk_size_ + gap > kMostStrayBytes) {
      if (!embedded_offset_) embedded_offset_ = offset;
      ++embedded_depth_;
    }
    if (embedded_depth_ == 0) return false;
    if (marker == kEoi) --embedded_depth_;
    return true;
  }

  Task<Status> OnMarker() {
    const uint8_t marker = finder_.marker();
    const uint64_t offset = finder_.marker_offset();
    if (IsInEmbeddedStream(marker, offset)) {
      Seek(finder_.gap_start(), Gap::kJunk);
      return Ok();
    }
    const bool stray = IsRestartMarker(marker) || marker == kTem;
    // What is skipped may be the rest of a damaged scan, restart markers and
    // all.
    if (stray && finder_.skipped_junk()) return Ok();
    if (frames().complete() && marker != kEoi && finder_.skipped_junk() &&
        !MayBeginCorrection(marker, offset)) {
      // This is probably a video, whose bytes only look like markers.
      return Abandon(Ok(), finder_.gap_start());
    }
    context_.budget().MarkPosition(offset);
    SLUICE_RETURN_IF_ERROR(ReportGap(offset));
    if (frames().begun() &&
        (marker == kSoi || (marker == kSos && frames().closed()))) {
      return Abandon(
          Invalid(Code::kStrayMarker, offset,
                  {"another picture starts before this one is complete"}),
          offset);
    }
    if (place_ != Place::kAfterSoi && marker != kSoi) {
      SLUICE_RETURN_IF_ERROR(context_.Deviation(Code::kMissingSoi, offset));
    }
    const bool was_after_soi = place_ == Place::kAfterSoi;
    place_ = marker == kEoi ? Place::kAfterEoi : Place::kAfterSoi;
    if (IsFrameMarker(marker)) frames().NoteFrameMarker();
    if (!StandsAlone(marker)) {
      segment_.Begin(marker, offset);
      // Here it is out of place, and libjpeg skips it by its length.
      if (marker == kDnl) segment_.TrustLength();
      state_ = State::kSegment;
      return Ok();
    }

    Seek(offset + 2);
    SLUICE_RETURN_IF_ERROR(client_.OnSegment({.tag = marker,
                                              .name = MarkerName(marker),
                                              .offset = offset,
                                              .size = 2}));
    if (marker == kEoi) return OnEndOfImage(offset);
    if (marker == kTem || (marker == kSoi && !was_after_soi)) return Ok();
    return context_.Deviation(
        Code::kStrayMarker, offset,
        {"a stray marker FF{x} stands between segments", marker});
  }

  Task<Status> OnEndOfImage(uint64_t offset) {
    if (frames().begun()) return EndPicture(offset + 2, Ending::kAtEoi);
    // B.5: this was a stream of tables only, for the one that follows.
    tables_.restart_interval = 0;
    tables_.conditioning = {};
    return Ok();
  }

  Task<Status> ActOnSegment(uint64_t next_offset) {
    const Status status =
        co_await Interpret(segment_.marker(), segment_.content());
    if (!status.ok()) {
      if (!frames().begun() || !context_.CanRecoverFrom(status))
        co_return status;
      co_return co_await Abandon(status, next_offset);
    }
    if (segment_.marker() != kSos) co_return Ok();
    SLUICE_CO_ASSIGN_OR_RETURN(ScanReader::Job job,
                               frames().BeginScan(tables_, huffman_));
    job.data_offset = scan_offset_ = next_offset;
    state_ = State::kScan;
    co_return scan_.Begin(job);
  }

  Task<Status> Interpret(uint8_t marker, ByteReader content) {
    const uint64_t offset = segment_.marker_offset();
    if (IsApplicationMarker(marker) || marker == kCom) return Ok();
    if (DefinesTables(marker)) {
      return ParseTables(context_, marker, content, tables_);
    }
    if (IsFrameMarker(marker)) return frames().DefineFrame(marker, content);
    if (marker >= kJpg0 && marker <= kJpg6) {
      return Unsupported(Code::kJpegExtension, offset);
    }
    switch (marker) {
      case kSos:
        return frames().DefineScan(content, tables_);
      case kDhp:
        return frames().DefineHierarchy(content);
      case kExp:
        return frames().DefineExpansion(content);
      case kDnl:
        return context_.Deviation(
            Code::kBadDnl, offset,
            {"a DNL segment does not follow the first scan"});
      case kSof55:
      case kLse:
        return Unsupported(Code::kJpegLs, offset);
      default:
        return context_.Deviation(
            Code::kReservedMarker, offset,
            {"the reserved marker FF{x} is skipped", marker});
    }
  }

  Task<Status> ReadScan(ByteReader& input) {
    SLUICE_CO_ASSIGN_OR_RETURN(const Progress progress,
                               co_await scan_.Push(input));
    if (progress == Progress::kNeedInput) co_return Ok();
    if (scan_.marker() == kDnl && frames().in_first_scan()) {
      segment_.Begin(kDnl, scan_.marker_offset());
      state_ = State::kHeight;
      co_return Ok();
    }
    SLUICE_CO_RETURN_IF_ERROR(co_await EndScan());
    // A sink that pauses at the end of a scan can have a preview of just that.
    co_await pacer().Checkpoint();
    if (!finder_.Accept(scan_.marker(), scan_.marker_offset())) co_return Ok();
    co_return co_await OnMarker();
  }

  // Leaves the finder on whatever the scan did not need.
  Task<Status> EndScan() {
    SLUICE_CO_RETURN_IF_ERROR(co_await scan_.End());
    const std::optional<uint64_t> unread = scan_.unread_offset();
    const uint64_t data_end = unread.value_or(scan_.marker_offset());
    Seek(data_end, unread ? Gap::kJunk : Gap::kFill);
    SLUICE_CO_RETURN_IF_ERROR(
        Report(SegmentKind::kCodedData, "scan", scan_offset_, data_end));
    co_return frames().EndScan(tables_, scan_.marker_offset());
  }

  // Ends the stream at `end` without an EOI. `cause` is why, and is damage if
  // the picture needed more.
  Task<Status> Abandon(const Status& cause, uint64_t end) {
    SLUICE_RETURN_IF_ERROR(
        frames().complete()
            ? context_.Deviation(Code::kMissingEoi, end,
                                 {"the stream ends without EOI"})
            : context_.Warn(Severity::kDamage, cause));
    return EndPicture(end, Ending::kWithoutEoi);
  }

  Task<Status> EndPicture(uint64_t end, Ending ending) {
    state_ = State::kTrailer;
    end_offset_ = end;
    return frames().Finish(ending == Ending::kAtEoi ? end - 2 : end, ending);
  }

  Status Report(SegmentKind kind, std::string_view name, uint64_t start,
                uint64_t end) {
    if (end <= start) return Ok();
    return client_.OnSegment(
        {.kind = kind, .name = name, .offset = start, .size = end - start});
  }

  Status ReportGap(uint64_t end) {
    const uint64_t start = finder_.gap_start();
    SLUICE_RETURN_IF_ERROR(Report(SegmentKind::kGap,
                                  finder_.skipped_junk() ? "junk" : "fill",
                                  start, end));
    if (!finder_.skipped_junk()) return Ok();
    frames().NoteJunk();
    const uint64_t size = end - std::min(start, end);
    junk_size_ += size;
    return context_.Deviation(Code::kExtraneousBytes, start,
                              {"{} extraneous bytes before a marker", size});
  }

  Status ReportSegment() {
    const uint8_t marker = segment_.marker();
    SLUICE_RETURN_IF_ERROR(client_.OnSegment(
        {.tag = marker,
         .name = MarkerName(marker),
         .offset = segment_.marker_offset(),
         .size = kSegmentHeaderSize + segment_.payload().size(),
         .payload = segment_.payload()}));
    if (!segment_.length_was_wrong()) return Ok();
    return context_.Deviation(Code::kSegmentLength,
                              segment_.marker_offset() + 2);
  }

  Context& context_;
  CodecClient& client_;
  const RareProcesses* rare_;
  Owned<Tables> loaded_;
  Tables tables_;
  HuffmanCache huffman_;
  MarkerFinder finder_;
  SegmentGatherer segment_;
  ScanReader scan_;
  std::optional<FrameSequence> frames_;
  State state_ = State::kUnstarted;
  Place place_ = Place::kBeforeSoi;
  uint64_t junk_size_ = 0;
  // These say how many embedded streams are open, and where the first began.
  uint64_t embedded_depth_ = 0;
  std::optional<uint64_t> embedded_offset_;
  uint64_t scan_offset_ = 0;
  uint64_t end_offset_ = 0;
  uint64_t read_end_ = 0;
};

}  // namespace

Result<Owned<Codec>> MakeCodec(Context& context, CodecClient& client,
                               const RareProcesses* rare) {
  return MakeOwned<StreamDecoder, Codec>(context.budget(), context, client,
                                         rare);
}

}  // namespace sluice::jpeg
