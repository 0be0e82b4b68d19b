// Reads a TIFF file in one forward pass, although its parts may lie in any
// order. README.md has a map.
//
// Bytes go into HeldBytes as they pass. Each stage reads what it needs from
// there, or awaits the offset at which it will have arrived, and is then run
// again. Input is cut at the awaited offsets, so the stages run at the same
// places however it was split.
//
// Until the page's plan is made, every byte is held. After that, only the
// striles (strips or tiles) that come before their turn, and the next
// directory, are.

#include "decoder/container/tiff/tiff_parser.h"

#include <algorithm>
#include <array>
#include <optional>

#include "decoder/container/tiff/directory/compression.h"
#include "decoder/container/tiff/directory/directory_chain.h"
#include "decoder/container/tiff/directory/page_report.h"
#include "decoder/container/tiff/old_style/plan.h"
#include "decoder/container/tiff/page/page_decoder.h"
#include "decoder/container/tiff/page/strile_schedule.h"

namespace sluice::tiff {
namespace {

class TiffParser final : public PushParser {
 public:
  explicit TiffParser(Context& context)
      : context_(context), held_(context.budget()) {
    held_.Await(kBigHeaderSize);
  }

  Pacer& pacer() { return context_.pacer(); }

  Task<Status> Push(ByteReader input) override {
    while (!input.empty()) {
      const uint64_t offset = held_.position();
      const Bytes piece = input.TakeUpTo(held_.room());
      SLUICE_CO_RETURN_IF_ERROR(held_.Append(piece));
      if (schedule_)
        SLUICE_CO_RETURN_IF_ERROR(co_await schedule_->Pass({piece, offset}));
      if (held_.ResumeIfDue()) SLUICE_CO_RETURN_IF_ERROR(co_await Advance());
      co_await pacer().Checkpoint();
    }
    co_return Ok();
  }

  Task<Status> Finish(uint64_t /*end_offset*/) override {
    held_.EndInput();
    return Advance();
  }

 private:
  enum class Stage : uint8_t {
    kTags,
    kOldStyleHeader,
    kOldStylePlan,
    kStriles,
    // The page is over, and the rest of the chain is being listed.
    kDelivered,
    kFailed,
    kDone,
  };

  Task<Status> Advance() {
    if (!chain_) SLUICE_CO_RETURN_IF_ERROR(ReadHeader());
    if (const Status listed = co_await chain_->Advance(); !listed.ok()) {
      // A fault further on is not why the page failed.
      const bool later =
          stage_ == Stage::kFailed && listed.kind() == StatusKind::kInvalid;
      co_return later ? ReportFailure() : listed;
    }
    const Options& options = context_.options();
    if (options.all_pages &&
        chain_->page_count() > uint64_t{options.page} + 1) {
      co_return Unsupported(
          Code::kOutputUnavailable, chain_->second_page_offset(),
          {"all_pages is not supported for a TIFF file of several pages"});
    }
    if (chain_->page() == nullptr) co_return Ok();
    while (true) {
      // Until the plan is made, the page may need any byte of the file.
      if (stage_ >= Stage::kStriles) {
        SLUICE_CO_RETURN_IF_ERROR(held_.KeepFrom(chain_->needed_from()));
      }
      const Result<Progress> step = co_await Step();
      if (!step.ok()) {
        SLUICE_CO_RETURN_IF_ERROR(PostponeFailure(step.status()));
      } else if (*step == Progress::kNeedInput) {
        co_return Ok();
      }
    }
  }

  // A page that cannot be read must not hide the later ones, so its failure
  // waits until they have been listed.
  Status PostponeFailure(const Status& failure) {
    const bool of_page = failure.kind() == StatusKind::kUnsupported
                             ? failure.code() != Code::kOutputUnavailable
                             : context_.CanRecoverFrom(failure);
    if (!of_page || stage_ == Stage::kFailed) return failure;
    failure_ = failure;
    schedule_.reset();
    decoder_.reset();
    held_.ReleaseAllClaims();
    stage_ = Stage::kFailed;
    return Ok();
  }

  Status ReportFailure() {
    const uint64_t pages = chain_->page_count();
    if (refusal_) return refusal_->ToStatus(chain_->page_is_preview(), pages);
    if (pages > 1 && context_.options().page == 0) {
      SLUICE_RETURN_IF_ERROR(
          context_.Note(Code::kOtherPages, chain_->second_page_offset(),
                        {"the first page cannot be read, but the file has "
                         "other pages, {} in all",
                         pages}));
    }
    return failure_;
  }

  // Whoever asks for a later page knows that there are several.
  Status NoteOtherPages() {
    if (chain_->page_count() == 1 || context_.options().page != 0) return Ok();
    return context_.Note(
        Code::kOtherPages, chain_->second_page_offset(),
        {"only the first of {} pages is read; the others are left out",
         chain_->page_count()});
  }

  Status Refuse(const Refusal& refusal) {
    refusal_ = refusal;
    return refusal.ToStatus(chain_->page_is_preview(), chain_->page_count());
  }

  Status ChooseCodec(uint64_t scheme) {
    if (const std::optional<CodecId> codec = CodecOf(scheme)) {
      codec_ = *codec;
      return Ok();
    }
    return Refuse({Code::kTiffCompression, chain_->page()->range.offset,
                   RefuseCompression(scheme), scheme});
  }

  // The default of Compression must not be blamed for another cause.
  Status RequireCompressionTag() {
    if (tags_.Integer(Tag::kCompression)) return Ok();
    const Ifd& directory = *chain_->page();
    if (directory.Has(Tag::kCompression)) {
      return tags_.Has(Tag::kCompression) ? tags_.Unusable(Tag::kCompression)
                                          : tags_.Missing(Tag::kCompression);
    }
    return Refuse(
        {Code::kTiffCompression, directory.range.offset,
         SLUICE_REFUSAL(
             "no Compression tag, which means {} (uncompressed), not JPEG"),
         kNoCompression});
  }

  // Runs the current stage. kDone means that the next one can run at once.
  Task<Result<Progress>> Step() {
    switch (stage_) {
      case Stage::kTags:
        return ReadTags();
      case Stage::kOldStyleHeader:
        return ReadOldStyleHeader();
      case Stage::kOldStylePlan:
        return ChooseOldStyleWrapping();
      case Stage::kStriles:
        return DecodeStriles();
      case Stage::kDelivered:
        if (!chain_->ended()) break;
        stage_ = Stage::kDone;
        SLUICE_RETURN_IF_ERROR(NoteOtherPages());
        break;
      case Stage::kFailed:
        if (chain_->ended()) return ReportFailure();
        break;
      case Stage::kDone:
        break;
    }
    return Progress::kNeedInput;
  }

  Status ReadHeader() {
    std::array<uint8_t, kBigHeaderSize> storage = {};
    const auto bytes =
        std::span(storage).first(static_cast<size_t>(held_.position()));
    SLUICE_RETURN_IF_ERROR(held_.Copy(0, bytes));
    SLUICE_ASSIGN_OR_RETURN(const FileHeader header,
                            ParseFileHeader({bytes, 0}));
    if (context_.options().thumbnail) {
      return Invalid(Code::kNoSuchThumbnail, 0);
    }
    chain_.emplace(context_, held_, header);
    return context_.Emit(Segment{.kind = SegmentKind::kHeader,
                                 .name = header.big ? "BigTIFF" : "TIFF",
                                 .size = header.size()});
  }

  Result<Progress> ReadTags() {
    const Ifd& directory = *chain_->page();
    if (!values_end_) {
      // An unknown scheme is refused before any more of the file is held.
      if (const auto scheme = directory.Integer(Tag::kCompression)) {
        SLUICE_RETURN_IF_ERROR(ChooseCodec(*scheme));
      }
      values_end_ = PageTags::EndOfValues(directory);
    }
    if (held_.Await(*values_end_)) return Progress::kNeedInput;
    const FileHeader& header = chain_->header();
    SLUICE_RETURN_IF_ERROR(
        tags_.Load(context_, held_, header.order, directory));
    const uint64_t scheme =
        tags_.Integer(Tag::kCompression).value_or(kNoCompression);
    SLUICE_RETURN_IF_ERROR(RequireCompressionTag());
    SLUICE_RETURN_IF_ERROR(ChooseCodec(scheme));
    SLUICE_RETURN_IF_ERROR(
        ReportPage(context_, held_, header, directory, tags_));
    if (const auto refusal = RefuseSamples(tags_)) return Refuse(*refusal);
    if (chain_->page_is_preview()) {
      SLUICE_RETURN_IF_ERROR(
          context_.Note(Code::kPreviewOnly, directory.range.offset,
                        {"this is only the preview of a raw file; its main "
                         "picture is not read"}));
    }
    if (scheme == kOldStyleJpeg) {
      old_style_.emplace(context_, held_, tags_);
      stage_ = Stage::kOldStyleHeader;
      SLUICE_RETURN_IF_ERROR(context_.Note(Code::kTiffOldStyleJpeg,
                                           tags_.OffsetOf(Tag::kCompression)));
      return Progress::kDone;
    }
    SLUICE_ASSIGN_OR_RETURN(plan_.page, ReadPage(context_, tags_, {}));
    SLUICE_ASSIGN_OR_RETURN(plan_.table,
                            ReadStrileTable(context_, tags_, plan_.page));
    return BeginStriles();
  }

  Result<Progress> ReadOldStyleHeader() {
    SLUICE_ASSIGN_OR_RETURN(const Progress progress, old_style_->Read());
    if (progress == Progress::kNeedInput) return progress;
    SLUICE_ASSIGN_OR_RETURN(
        plan_, DraftOldStylePlan(context_, tags_, old_style_->header()));
    stage_ = Stage::kOldStylePlan;
    return Progress::kDone;
  }

  Result<Progress> ChooseOldStyleWrapping() {
    // The choice starts over whenever anything awaited arrives.
    SLUICE_RETURN_IF_ERROR(
        context_.budget().ChargeWork(CheckedSize(plan_.table.size()) * 8));
    SLUICE_ASSIGN_OR_RETURN(const Progress progress,
                            ChooseWrapping(context_, held_, tags_, plan_));
    return progress == Progress::kDone ? BeginStriles() : progress;
  }

  Result<Progress> BeginStriles() {
    decoder_.emplace(context_, tags_, plan_);
    SLUICE_RETURN_IF_ERROR(decoder_->Init(codec_));
    schedule_.emplace(context_.budget(), held_, *decoder_);
    SLUICE_RETURN_IF_ERROR(schedule_->ClaimEarlyBytes());
    stage_ = Stage::kStriles;
    return Progress::kDone;
  }

  Task<Result<Progress>> DecodeStriles() {
    SLUICE_CO_ASSIGN_OR_RETURN(const Progress progress,
                               co_await schedule_->Advance());
    if (progress == Progress::kNeedInput) co_return progress;
    stage_ = decoder_->delivers_picture() ? Stage::kDelivered : Stage::kDone;
    schedule_.reset();
    decoder_.reset();
    co_await pacer().Checkpoint();
    SLUICE_CO_RETURN_IF_ERROR(ReportEnd());
    co_return Progress::kDone;
  }

  // The picture is said to span its striles, as far as they have been read.
  Status ReportEnd() {
    uint64_t start = held_.position();
    uint64_t end = 0;
    for (const StrileSource& strile : plan_.table) {
      if (!strile.has_data()) continue;
      start = std::min(start, strile.range.offset);
      end = std::max(end, strile.range.end());
    }
    return context_.EndPicture(context_.options().page, start,
                               std::clamp(end, start, held_.position()));
  }

  Context& context_;
  HeldBytes held_;
  Stage stage_ = Stage::kTags;
  std::optional<DirectoryChain> chain_;
  std::optional<uint64_t> values_end_;
  PageTags tags_;
  CodecId codec_ = {};
  std::optional<OldStyleHeaderReader> old_style_;
  PagePlan plan_;
  std::optional<PageDecoder> decoder_;
  std::optional<StrileSchedule> schedule_;
  Status failure_;
  // This is set if the failure is one that can mention the rest of the file.
  std::optional<Refusal> refusal_;
};

}  // namespace
}  // namespace sluice::tiff

namespace sluice {

Result<Owned<PushParser>> MakeTiffParser(Context& context) {
  return MakeOwned<tiff::TiffParser, PushParser>(context.budget(), context);
}

}  // namespace sluice
