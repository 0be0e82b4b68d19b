#include "decoder/container/tiff/old_style/trial.h"

#include "decoder/codec/codec.h"
#include "decoder/container/tiff/old_style/splicer.h"

namespace sluice::tiff {
namespace {

// Writers pad a strip to a whole word.
constexpr uint64_t kLongestPadding = 3;

// Takes the trial's memory from the budget of the real decode.
class LentMemory final : public Allocator {
 public:
  explicit LentMemory(Budget& lender) : lender_(lender) {}

  void* Allocate(size_t size, size_t /*alignment*/) override {
    const Result<void*> block = lender_.Allocate(size);
    if (block.ok()) return *block;
    refusal_ = block.status();
    return nullptr;
  }
  void Free(void* block, size_t size, size_t /*alignment*/) override {
    lender_.Free(block, size);
  }

  Status refusal() const { return refusal_; }

 private:
  Budget& lender_;
  Status refusal_;
};

class TrialClient final : public CodecClient, public RasterSink {
 public:
  uint64_t unread() const { return unread_; }

  Status OnSegment(const Segment& segment) override {
    if (segment.kind == SegmentKind::kGap) unread_ += segment.size;
    return Ok();
  }
  Task<Result<FramePlan>> OnFrame(const ImageInfo& /*info*/) override {
    return FramePlan{.sink = this, .demand = {.want = Want::kValidation}};
  }

  Status WriteRow(PlanarRow<uint8_t> /*row*/) override { return Ok(); }
  Status WriteRow(PlanarRow<uint16_t> /*row*/) override { return Ok(); }
  Status MarkDamaged(uint32_t /*first*/, uint32_t /*count*/) override {
    return Ok();
  }
  Status SetHeight(uint32_t /*height*/) override { return Ok(); }

 private:
  uint64_t unread_ = 0;
};

Task<Status> DecodeFirstStrip(Context& trial, TrialClient& client,
                              const HeldBytes& held, const PageTags& tags,
                              const PagePlan& plan) {
  const Grid& grid = plan.page.grid;
  const OldStyleHeader& header = *plan.old_style_header;
  const FileRange strip = held.Passed(plan.table[0].range);
  SLUICE_CO_RETURN_IF_ERROR(
      trial.budget().AdmitPixels(CheckedSize(grid.width) * grid.height));
  SLUICE_CO_ASSIGN_OR_RETURN(const Owned<Codec> stream,
                             OpenCodec(trial, CodecId::kJpeg, client, 0));
  SLUICE_CO_RETURN_IF_ERROR(header.LoadTables(trial.budget(), *stream));
  SLUICE_CO_RETURN_IF_ERROR(co_await stream->Begin({}));
  OldStyleSplicer splicer(trial, {header, tags, plan.page}, *stream);
  SLUICE_CO_RETURN_IF_ERROR(
      co_await splicer.BeginStream(grid.CellOf(0), strip.offset));
  for (FileRange rest = strip; rest.size > 0;) {
    SLUICE_CO_ASSIGN_OR_RETURN(const Bytes run, held.FirstRun(rest));
    SLUICE_CO_RETURN_IF_ERROR(co_await splicer.Push({run, rest.offset}));
    rest = {rest.offset + run.size(), rest.size - run.size()};
  }
  SLUICE_CO_RETURN_IF_ERROR(co_await splicer.EndStream(strip.end()));
  co_return co_await stream->Finish(strip.end());
}

}  // namespace

Result<bool> FirstStripStandsAlone(Context& context, const HeldBytes& held,
                                   const PageTags& tags, const PagePlan& plan) {
  LentMemory memory(context.budget());
  Options options = context.options();
  options.strict = false;
  options.allocator = &memory;
  Sink null_sink;
  SLUICE_ASSIGN_OR_RETURN(
      const Owned<Context> trial,
      MakeOwned<Context>(context.budget(), options, null_sink));
  TrialClient client;
  // Nothing pauses the trial.
  const Status status =
      DecodeFirstStrip(*trial, client, held, tags, plan).Get();
  SLUICE_RETURN_IF_ERROR(memory.refusal());
  if (!status.ok() && !trial->CanRecoverFrom(status)) return status;
  SLUICE_RETURN_IF_ERROR(context.budget().ChargeWork(trial->budget().work()));
  return status.ok() && !trial->damaged() && client.unread() <= kLongestPadding;
}

}  // namespace sluice::tiff
