#include "report/file_check.h"

#include <algorithm>

namespace sluice::report {
namespace {

// Each pass has the usual limits. Unless a work limit is given, the passes
// together may take this many steps.
constexpr uint64_t kWorkForAllPasses = uint64_t{1} << 32;
constexpr uint64_t kWorkForAllPassesPerByte = 512;

// A page that cannot be read says nothing about the others.
bool LeavesOtherPages(const Findings& pass) {
  return pass.verdict() != Verdict::kLimit && pass.verdict() != Verdict::kError;
}

// A file has one error, so that of a further page is listed as a warning.
Warning AsWarning(const Status& failure) {
  return {failure.kind() == StatusKind::kInvalid ? Severity::kDamage
                                                 : Severity::kNote,
          failure};
}

}  // namespace

std::optional<Options> FileCheck::EndPass(Findings found, Decoder& decoder,
                                          uint64_t bytes_read) {
  work_ += decoder.summary().work + bytes_read;
  if (first_pass()) {
    findings_ = found;
    allowance_ = options_.limits.max_work.value_or(
        std::max(work_, kWorkForAllPasses) +
        kWorkForAllPassesPerByte * bytes_read);
  } else if (playing_) {
    EndPlaying(found);
  } else {
    if (findings_.failure() && found.failure() && decoder.done()) {
      // A decoder that has failed repeats why.
      found.Add(AsWarning(decoder.Finish()));
    }
    findings_.Merge(found, part_);
  }
  if (scope_ == Scope::kOnePart || !LeavesOtherPages(found))
    return std::nullopt;
  return ChooseNextPart();
}

// The pages have been merged as they ended. If the first one failed, the pass
// only looked for others, and need not have found any.
void FileCheck::EndPlaying(const Findings& found) {
  const std::optional<Failure>& failure = found.failure();
  if (failure && failure->code != CodeName(Code::kNoSuchPage) &&
      failure->code != CodeName(Code::kCancelled)) {
    findings_.Merge(found, part_);
  }
}

std::optional<Options> FileCheck::ChooseNextPart() {
  Options options = options_;
  playing_ = first_pass() && is_jpeg_.value_or(false) &&
             (pages_ > 1 || findings_.failure());
  if (playing_) {
    options.page = 1;
    options.all_pages = true;
    part_ = {"page", 1};
    next_page_ = pages_;
    page_has_header_ = false;
  } else if (next_page_ < pages_) {
    options.page = next_page_;
    part_ = {"page", next_page_++};
  } else if (next_thumbnail_ < thumbnails_ && !findings_.failure()) {
    options.thumbnail = next_thumbnail_;
    part_ = {"thumbnail", next_thumbnail_++};
  } else {
    return std::nullopt;
  }
  if (work_ <= allowance_) return options;
  RefuseMoreWork();
  return std::nullopt;
}

void FileCheck::RefuseMoreWork() {
  const Status over(
      StatusKind::kLimit, Code::kWorkLimit, 0,
      {"the pages and thumbnails together are over the work limit of {} steps",
       allowance_});
  if (findings_.failure()) findings_.Add(AsWarning(over));
  findings_.Fail(over);
}

Flow FileCheck::OnHeader(const ImageInfo& /*info*/, Request& request) {
  request.want = Want::kValidation;
  page_has_header_ = true;
  return Flow::kContinue;
}

Flow FileCheck::OnThumbnail(const ThumbnailInfo& thumbnail) {
  if (first_pass()) thumbnails_ = std::max(thumbnails_, thumbnail.index + 1);
  return Flow::kContinue;
}

Flow FileCheck::OnPage(const PageInfo& page) {
  if (first_pass()) pages_ = std::max(pages_, page.index + 1);
  return Flow::kContinue;
}

Flow FileCheck::OnSegment(const Segment& segment) {
  if (!is_jpeg_) is_jpeg_ = segment.kind != SegmentKind::kHeader;
  return Flow::kContinue;
}

// While playing, the decoder reports a page that it refuses as damage.
Flow FileCheck::OnWarning(const Warning& warning) {
  const Code code = warning.code();
  const bool limit = code >= Code::kPixelLimit && code <= Code::kWorkLimit;
  if (!playing_ || findings_.failure() ||
      warning.severity() != Severity::kDamage || (page_has_header_ && !limit)) {
    return Inspection::OnWarning(warning);
  }
  Fail({.verdict = limit ? Verdict::kLimit : Verdict::kInvalid,
        .code = CodeName(code),
        .message = warning.message(),
        .offset = warning.offset(),
        .clause = CodeClause(code)});
  return Flow::kContinue;
}

Flow FileCheck::OnPictureEnd(const PictureEnd& end) {
  if (!playing_) return Flow::kContinue;
  findings_.Merge(TakeFindings(), {"page", end.index});
  part_.index = end.index + 1;
  page_has_header_ = false;
  if (work_ + work_of_pass() <= allowance_ || part_.index == pages_)
    return Flow::kContinue;
  RefuseMoreWork();
  return Flow::kCancel;
}

}  // namespace sluice::report
