#include "decoder/container/tiff/page/page_decoder.h"

#include <algorithm>

#include "decoder/container/tiff/assembly/reshaper.h"
#include "decoder/container/tiff/directory/held_bytes.h"
#include "decoder/container/tiff/page/picture.h"
#include "decoder/metadata/icc_profile.h"
#include "decoder/output/input_color.h"

namespace sluice::tiff {
namespace {

using SourceState = StrileSource::State;

constexpr uint64_t kWorkPerCell = 200;
constexpr uint64_t kWorkPerStream = 500;

}  // namespace

Status PageDecoder::Init(CodecId codec) {
  SLUICE_ASSIGN_OR_RETURN(stream_, OpenCodec(context_, codec, *this, 0));
  if (plan_.spliced()) {
    splicer_.emplace(context_,
                     OldStyleSplicer::Setting{
                         *plan_.old_style_header, tags_, plan_.page,
                         plan_.restart_interval, plan_.intervals_per_strip},
                     *stream_);
  }
  return rules_.LoadTables(*stream_);
}

uint64_t PageDecoder::strile_count() const {
  return output_ && !joined() ? plan_.page.grid.size().value()
                              : plan_.table.size();
}

StrileSource PageDecoder::SourceOf(uint64_t index) const {
  if (index >= plan_.table.size()) return {};
  return plan_.table[static_cast<size_t>(index)];
}

Want PageDecoder::want() const {
  return output_ ? output_->demand().want : Want::kNothing;
}

Status PageDecoder::BeginStrile(uint64_t index) {
  if (joined() && index > 0) {
    splicer_->BeginNextStrip();
    return Ok();
  }
  SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(kWorkPerCell));
  index_ = index;
  fault_ = Ok();
  if (assembler_) assembler_->BeginCell(index);
  const bool wanted = !assembler_ || assembler_->IsCellWanted();
  phase_ = wanted ? Phase::kAwaitingData : Phase::kUnwanted;
  return Ok();
}

Task<Status> PageDecoder::Push(ByteReader bytes) {
  if (phase_ == Phase::kAwaitingData) {
    SLUICE_CO_RETURN_IF_ERROR(
        RecordFault(co_await StartStream(bytes.offset())));
  }
  if (skips_strile()) co_return Ok();
  // A spliced stream has no offsets of its own, yet its bytes must earn work.
  // Every chunking has a piece that starts here.
  if (splicer_ && bytes.offset() % HeldBytes::kBlockBytes == 0) {
    context_.budget().MarkPosition(bytes.offset());
  }
  if (splicer_) co_return RecordFault(co_await splicer_->Push(bytes));
  co_return RecordFault(co_await stream_->Push(bytes));
}

Task<Status> PageDecoder::StartStream(uint64_t offset) {
  phase_ = Phase::kBeforeFrame;
  context_.budget().MarkPosition(offset);
  SLUICE_CO_RETURN_IF_ERROR(context_.budget().ChargeWork(kWorkPerStream));
  rules_.BeginStrile(SourceOf(index_));
  const Grid& grid = plan_.page.grid;
  const bool in_grid = index_ < grid.size().value();
  const Size size = in_grid && !splicer_
                        ? plan_.page.FrameSizeOf(grid.CellOf(index_))
                        : Size{};
  SLUICE_CO_RETURN_IF_ERROR(
      co_await stream_->Begin({.offset = offset, .size = size}));
  if (!splicer_) co_return Ok();
  if (!in_grid) co_return Invalid(Code::kTiffSegmentCount, offset);
  co_return co_await splicer_->BeginStream(grid.CellOf(index_), offset);
}

Status PageDecoder::RecordFault(const Status& status) {
  if (status.ok()) return status;
  phase_ = Phase::kAbandoned;
  if (status.code() == Code::kStopped && skips_page()) return Ok();
  const bool refused = status.code() == Code::kFeatureDisabled ||
                       status.code() == Code::kOutputUnavailable;
  if (refused || !context_.CanRecoverFrom(status)) return status;
  fault_ = status;
  return Ok();
}

Task<Status> PageDecoder::EndStrile(uint64_t index, FileRange passed) {
  const StrileSource source = SourceOf(index);
  const bool is_last_listed = index + 1 == plan_.table.size();
  if (joined() && !is_last_listed) co_return ReportStrile(source, passed);
  if (phase_ == Phase::kBeforeFrame || phase_ == Phase::kInFrame) {
    SLUICE_CO_RETURN_IF_ERROR(RecordFault(co_await EndStream(source, passed)));
  }
  SLUICE_CO_RETURN_IF_ERROR(ReportStrile(source, passed));
  const Status loss = FindLoss(source, passed);
  if (output_) {
    if (!loss.ok()) {
      SLUICE_CO_RETURN_IF_ERROR(context_.Warn(Severity::kDamage, loss));
    }
    co_return co_await CloseCell(loss.ok() ? Filler::kBlank : Filler::kGray);
  }
  if (early_loss_.ok()) early_loss_ = loss;
  if (!is_last_listed) co_return Ok();
  SLUICE_CO_RETURN_IF_ERROR(early_loss_);
  co_return co_await BeginPicture(
      FrameFromTags(plan_.page),
      std::min(index + 1, plan_.page.grid.size().value()));
}

Task<Status> PageDecoder::EndStream(const StrileSource& source,
                                    FileRange passed) {
  const bool cut =
      source.state == SourceState::kSized && passed.size < source.range.size;
  if (splicer_ && !cut && !stream_->ended()) {
    SLUICE_CO_RETURN_IF_ERROR(co_await splicer_->EndStream(passed.end()));
  }
  if (!stream_->ended())
    SLUICE_CO_RETURN_IF_ERROR(co_await stream_->Finish(passed.end()));
  co_return rules_.CheckEnd(passed, stream_->traits());
}

Status PageDecoder::ReportStrile(const StrileSource& source, FileRange passed) {
  if (passed.size == 0) return Ok();
  if (skips_page() && source.state == SourceState::kSized &&
      passed.size < source.range.size) {
    SLUICE_RETURN_IF_ERROR(rules_.WarnPastEnd(source.range));
  }
  if (source.state == SourceState::kUnsized && !splicer_ && StreamHasEnded()) {
    passed.size = stream_->end_offset().value_or(passed.end()) - passed.offset;
  }
  return context_.Emit(Segment{.kind = SegmentKind::kCodedData,
                               .name = plan_.page.grid.tiled ? "tile" : "strip",
                               .offset = passed.offset,
                               .size = passed.size});
}

Status PageDecoder::FindLoss(const StrileSource& source,
                             FileRange passed) const {
  if (!fault_.ok()) return rules_.ExplainFault(fault_, source, passed);
  if (source.state == SourceState::kMissing) {
    return Invalid(Code::kTiffMissingSegment,
                   tags_.OffsetOf(OffsetsTag(tags_)));
  }
  if (source.has_data() && !started() && passed.size == 0) {
    return Invalid(Code::kTruncated, passed.offset,
                   {"the file is cut short, and lacks the strip or tile at "
                    "byte {}",
                    source.range.offset});
  }
  if (phase_ != Phase::kInFrame || assembler_->covered()) return Ok();
  return Invalid(Code::kTiffFrameSize, rules_.frame_offset(),
                 {"the frame does not cover its strip or tile"});
}

Task<Status> PageDecoder::CloseCell(Filler filler) {
  if (filler == Filler::kGray)
    SLUICE_RETURN_IF_ERROR(assembler_->MarkCellDamaged());
  return assembler_->EndCell(filler);
}

Task<Status> PageDecoder::Finish() {
  SLUICE_CO_RETURN_IF_ERROR(co_await assembler_->Finish());
  co_return co_await output_->End();
}

Task<Result<FramePlan>> PageDecoder::OnFrame(const ImageInfo& declared) {
  const PageFormat& page = plan_.page;
  std::optional<ImageInfo> shaped;
  if (index_ < page.grid.size().value()) {
    shaped = ReshapeFrame(page, page.grid.CellOf(index_), declared);
  }
  const ImageInfo& frame = shaped ? *shaped : declared;
  if (shaped) SLUICE_CO_RETURN_IF_ERROR(rules_.CheckReshaping());
  if (stream_->traits().oversized)
    SLUICE_CO_RETURN_IF_ERROR(rules_.WarnOversized(frame));
  if (output_) {
    SLUICE_CO_RETURN_IF_ERROR(
        rules_.CheckFrame(frame, page.grid.CellOf(index_)));
  } else {
    SLUICE_CO_RETURN_IF_ERROR(co_await BeginWithFrame(frame));
  }
  if (!HasInputColor(context_.options()))
    SLUICE_CO_RETURN_IF_ERROR(rules_.CheckColor(frame, picture_.color_space));
  if (skips_page()) co_return Stopped();
  FramePlan frame_plan = {.sink = assembler_.get(),
                          .demand = {},
                          .whole_picture = false,
                          .contiguous = !splicer_};
  SLUICE_CO_ASSIGN_OR_RETURN(
      frame_plan.demand, assembler_->AcceptFrame(frame, rules_.frame_offset()));
  if (shaped)
    SLUICE_CO_RETURN_IF_ERROR(PlanReshaping(declared, frame, frame_plan));
  phase_ = Phase::kInFrame;
  if (page.cosited && !page.planar() && LargestSampling(frame) != Sampling{}) {
    frame_plan.siting[1] = frame_plan.siting[2] = Siting{};
  }
  co_return frame_plan;
}

Status PageDecoder::PlanReshaping(const ImageInfo& coded,
                                  const ImageInfo& shaped,
                                  FramePlan& frame_plan) {
  const Want wanted = frame_plan.demand.want;
  SLUICE_ASSIGN_OR_RETURN(reshaper_, MakeReshaper(context_.budget(), coded,
                                                  shaped, wanted, *assembler_));
  frame_plan.sink = reshaper_.get();
  frame_plan.demand = {.want = wanted == Want::kPlanes ? Want::kPixels : wanted,
                       .components = coded.component_count};
  return Ok();
}

Task<Status> PageDecoder::BeginWithFrame(const ImageInfo& frame) {
  PageFormat& page = plan_.page;
  if (page.planar() && frame.component_count != 1) {
    co_return Invalid(Code::kTiffComponentCount, rules_.frame_offset(),
                      {"the frame of a separate plane has {} components",
                       frame.component_count});
  }
  SLUICE_CO_RETURN_IF_ERROR(FitPageToFrame(
      context_, tags_, frame, index_, joined() ? 1 : plan_.table.size(), page));
  if (index_ >= page.grid.size().value()) {
    co_return Invalid(Code::kTiffSegmentCount, rules_.frame_offset());
  }
  SLUICE_CO_RETURN_IF_ERROR(rules_.CheckFrame(frame, page.grid.CellOf(index_)));
  SLUICE_CO_RETURN_IF_ERROR(co_await BeginPicture(frame, index_));
  assembler_->BeginCell(index_);
  co_return Ok();
}

Status PageDecoder::Describe(const ImageInfo& frame) {
  SLUICE_ASSIGN_OR_RETURN(picture_,
                          DescribePicture(context_, tags_, plan_.page, frame));
  if (!tags_.Has(Tag::kIccProfile)) return Ok();
  return ReportIccProfile(context_, tags_.Raw(Tag::kIccProfile),
                          picture_.color_space);
}

Task<Status> PageDecoder::BeginPicture(const ImageInfo& frame, uint64_t cells) {
  SLUICE_CO_RETURN_IF_ERROR(Describe(frame));
  SLUICE_CO_ASSIGN_OR_RETURN(
      output_,
      co_await Output::Begin(context_, picture_, picture_.has_coefficients));
  SLUICE_CO_ASSIGN_OR_RETURN(
      assembler_, Assembler::Make({context_, plan_.page, picture_, *output_}));
  if (!early_loss_.ok()) {
    SLUICE_CO_RETURN_IF_ERROR(context_.Warn(Severity::kDamage, early_loss_));
  }
  for (uint64_t i = 0; i < cells; ++i) {
    co_await pacer().Checkpoint();
    assembler_->BeginCell(i);
    const bool sparse = SourceOf(i).state == SourceState::kEmpty;
    SLUICE_CO_RETURN_IF_ERROR(
        co_await CloseCell(sparse ? Filler::kBlank : Filler::kGray));
  }
  co_return Ok();
}

}  // namespace sluice::tiff
