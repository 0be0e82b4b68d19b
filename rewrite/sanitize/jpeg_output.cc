// Writes a sanitized JPEG file from coefficients, so that no coded byte of the
// input survives.
//
// Coefficients gather in a BlockStore, and are written at the end with optimal
// Huffman tables. If the caller asks for streaming, or the store outgrows half
// the memory limit, a sequential picture goes to a FrameStreamer instead. The
// output must be a fixed point: sanitizing it again gives the same bytes. So
// that choice rests only on what the input and the output have in common.
// A picture that is to be turned is always held, and then moved to a new store.

#include <optional>
#include <utility>

#include "decoder/syntax/jpeg_markers.h"
#include "rewrite/container/jfif_segments.h"
#include "rewrite/jpeg/block_store.h"
#include "rewrite/jpeg/block_turner.h"
#include "rewrite/jpeg/frame_writer.h"
#include "rewrite/jpeg/syntax.h"
#include "rewrite/sanitize/picture_output.h"

namespace sluice::rewrite {
namespace {

// The decoder and the writer hold about this much besides the coefficients. It
// is an estimate from the width alone, so that the output is still a fixed
// point.
constexpr uint64_t kFixedReserve = uint64_t{80} << 10;
constexpr uint64_t kReservePerColumn = 64;

class JpegOutput final : public PictureOutput {
 public:
  JpegOutput(Budget& budget, const ImageInfo& info, const Frame& frame,
             const OutputSetup& setup)
      : budget_(&budget),
        store_(budget, frame.BeforeTurning(setup.turn), setup.turn),
        metadata_(budget),
        reserve_(kFixedReserve + kReservePerColumn * info.width),
        stream_(setup.stream),
        may_begin_early_(setup.may_begin_early &&
                         setup.turn == Orientation::kUpright),
        // A later strip of a TIFF can still turn out to need PNG.
        begin_at_once_(setup.stream && info.container != Container::kTiff),
        progressive_(info.coding == Coding::kProgressive) {}

  Status Open(const ImageInfo& info, const Frame& frame,
              const OutputSetup& setup) {
    if (setup.turn != Orientation::kUpright) {
      SLUICE_ASSIGN_OR_RETURN(turner_,
                              MakeOwned<BlockTurner>(*budget_, *budget_, store_,
                                                     setup.turn, frame));
    }
    WriteSanitizedSegments(info, setup.profile, setup.annotations, metadata_);
    return metadata_.status();
  }

  using PictureOutput::Add;
  Status Add(const CoefficientRow& run, ByteWriter& out) override {
    SLUICE_RETURN_IF_ERROR(store_.Add(run));
    if (!begun() && may_begin_early_ && !progressive_ &&
        (begin_at_once_ || IsTooLarge()) && FrameStreamer::CanBegin(store_)) {
      WriteStart(out);
      SLUICE_ASSIGN_OR_RETURN(streamer_,
                              MakeOwned<FrameStreamer>(*budget_, store_, out));
    }
    if (begun()) streamer_->WriteCompleteRows();
    return out.status();
  }

  Status SetHeight(uint32_t height) override {
    if (height > kMaxBrowserSide || !store_.SetHeight(height)) {
      return Unsupported(Code::kOutputUnavailable, budget_->position());
    }
    return Ok();
  }

  Result<uint64_t> WritePart(ByteWriter& out) override {
    if (turner_ != nullptr && !turner_->done()) return turner_->TurnRow();
    if (const Owned<BlockTurner> turner = std::move(turner_))
      store_ = std::move(turner->upright());
    if (begun()) {
      streamer_->Finish();
    } else if (writer_ == nullptr) {
      WriteStart(out);
      SLUICE_ASSIGN_OR_RETURN(
          writer_,
          MakeOwned<FrameWriter>(*budget_, store_, ChooseCoding(), out));
      return metadata_.size();
    } else if (!writer_->done()) {
      return writer_->EncodeRow();
    }
    writer_.reset();
    WriteMarker(jpeg::kEoi, out);
    return uint64_t{0};
  }

  bool writing() const override {
    return turner_ != nullptr || writer_ != nullptr;
  }
  bool begun() const override { return streamer_ != nullptr; }
  bool uses_standard_tables() const override {
    return ChooseCoding() == FrameCoding::kSequentialStandardTables;
  }
  bool clamped() const override { return store_.clamped(); }
  Bytes metadata() const override { return metadata_.bytes(); }

 private:
  bool IsTooLarge() const {
    return store_.packed_size() + reserve_ > budget_->limits().max_memory / 2;
  }

  // Whether writing could begin early plays no part: the output may differ
  // from its input in that, and must still be a fixed point.
  FrameCoding ChooseCoding() const {
    if (progressive_) return FrameCoding::kProgressive;
    return stream_ || IsTooLarge() ? FrameCoding::kSequentialStandardTables
                                   : FrameCoding::kSequential;
  }

  void WriteStart(ByteWriter& out) const {
    WriteMarker(jpeg::kSoi, out);
    out.Write(metadata_.bytes());
  }

  Budget* budget_;
  BlockStore store_;
  MemoryWriter metadata_;
  uint64_t reserve_;
  Owned<BlockTurner> turner_;
  Owned<FrameStreamer> streamer_;
  Owned<FrameWriter> writer_;
  bool stream_;
  bool may_begin_early_;
  bool begin_at_once_;
  bool progressive_;
};

}  // namespace

const char* ObstacleToBrowserJpeg(const ImageInfo& info) {
  if (!info.has_coefficients)
    return "the picture has no DCT coefficients that a JPEG file could keep";
  if (info.precision != 8) return "browsers show only JPEG files of 8 bits";
  if (info.width > kMaxBrowserSide || info.height > kMaxBrowserSide)
    return kTooLargeForBrowsers;
  if (info.alpha != Alpha::kNone) return "a JPEG file cannot hold alpha";
  const std::optional<Frame> frame = Frame::For(info);
  if (!frame || !HasPlainJpegColor(info))
    return "a JPEG file cannot describe the picture's colours";
  if (!frame->HasWholeRatios())
    return "browsers do not show JPEG files with fractional sampling ratios";
  return nullptr;
}

Result<Owned<PictureOutput>> MakeJpegOutput(Budget& budget,
                                            const ImageInfo& info,
                                            const OutputSetup& setup) {
  const std::optional<Frame> frame = Frame::For(info);
  if (!frame) return Unsupported(Code::kNeedsPng, budget.position());
  SLUICE_ASSIGN_OR_RETURN(
      Owned<JpegOutput> output,
      MakeOwned<JpegOutput>(budget, budget, info, *frame, setup));
  SLUICE_RETURN_IF_ERROR(output->Open(info, *frame, setup));
  return Owned<PictureOutput>(std::move(output));
}

}  // namespace sluice::rewrite
