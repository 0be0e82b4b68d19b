#include "decoder/container/tiff/directory/directory_chain.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "decoder/container/tiff/directory/compression.h"
#include "decoder/container/tiff/directory/raw_file.h"

namespace sluice::tiff {
namespace {

// There are no more distinct tags than this.
constexpr uint64_t kMaxEntries = 65536;

constexpr uint64_t kWorkPerDirectory = 400;
constexpr uint64_t kWorkPerEntry = 60;

// Overviews and masks accompany a page.
bool IsPage(const Ifd& directory) {
  constexpr uint64_t kMask = 0b100;
  return !directory.IsReduced() &&
         (directory.Integer(Tag::kNewSubfileType).value_or(0) & kMask) == 0;
}

uint32_t Saturate(uint64_t value) {
  return static_cast<uint32_t>(
      std::min<uint64_t>(value, std::numeric_limits<uint32_t>::max()));
}

}  // namespace

Task<Status> DirectoryChain::Advance() {
  while (next_ != 0) {
    co_await pacer().Checkpoint();
    SLUICE_CO_ASSIGN_OR_RETURN(const Progress progress, Step());
    if (progress == Progress::kNeedInput) co_return Ok();
  }
  co_return std::exchange(ended_, true) ? Ok() : End();
}

Result<Progress> DirectoryChain::Step() {
  const Result<Progress> read = Read();
  if (!read.ok()) {
    SLUICE_RETURN_IF_ERROR(Break(read.status()));
    return Progress::kDone;
  }
  if (*read == Progress::kNeedInput) return Progress::kNeedInput;
  SLUICE_RETURN_IF_ERROR(context_.Emit(Segment{.kind = SegmentKind::kDirectory,
                                               .name = "IFD",
                                               .offset = current_.range.offset,
                                               .size = current_.range.size}));
  if (visited_.size() == 1) raw_file_ = IsRawFile(header_, current_);
  if (IsPage(current_)) {
    SLUICE_RETURN_IF_ERROR(ListPage());
  } else if (visited_.size() == 1) {
    stand_in_ = std::move(current_);
  }
  return Progress::kDone;
}

Result<Progress> DirectoryChain::Read() {
  if (std::ranges::binary_search(visited_.span(), next_)) {
    return Invalid(Code::kTiffDirectoryLoop, pointer_);
  }
  const FileRange count_field = {next_, header_.entry_count_size()};
  if (held_.Await(count_field.end())) return Progress::kNeedInput;
  std::array<uint8_t, sizeof(uint64_t)> storage = {};
  const auto count_bytes = std::span(storage).first(header_.entry_count_size());
  SLUICE_RETURN_IF_ERROR(held_.Copy(next_, count_bytes));
  const uint64_t count = ByteReader(count_bytes, next_, header_.order)
                             .Unsigned(count_bytes.size());
  if (next_ < header_.size() || count == 0 || count > kMaxEntries) {
    return Invalid(Code::kTiffBadDirectory, pointer_,
                   {"there is no TIFF directory at byte {}", next_});
  }
  current_.range = {next_, count_field.size + count * header_.entry_size() +
                               header_.offset_size()};
  if (held_.Await(current_.range.end())) return Progress::kNeedInput;
  context_.budget().MarkPosition(next_);
  SLUICE_RETURN_IF_ERROR(Visit(next_));
  SLUICE_RETURN_IF_ERROR(Parse(count));
  return Progress::kDone;
}

Status DirectoryChain::Parse(uint64_t entry_count) {
  Budget& budget = context_.budget();
  // A file may end where its last pointer should be.
  const uint64_t needed = current_.range.size - header_.offset_size();
  current_.range = held_.Passed(current_.range);
  const auto size = static_cast<size_t>(current_.range.size);
  if (size < needed) return Invalid(Code::kTruncated, held_.position());
  SLUICE_RETURN_IF_ERROR(
      budget.ChargeWork(kWorkPerDirectory + entry_count * kWorkPerEntry));
  if (bytes_.size() < size) {
    SLUICE_RETURN_IF_ERROR(bytes_.AllocateUninitialized(budget, size));
  }
  SLUICE_RETURN_IF_ERROR(held_.Copy(next_, bytes_.span().first(size)));

  ByteReader reader(bytes_.span().first(size), next_, header_.order);
  reader.Skip(header_.entry_count_size());
  current_.entries.clear();
  SLUICE_RETURN_IF_ERROR(current_.entries.Reserve(budget, entry_count));
  for (uint64_t i = 0; i < entry_count; ++i) {
    SLUICE_RETURN_IF_ERROR(
        current_.entries.PushBack(budget, ParseEntry(header_, reader)));
  }
  pointer_ = reader.offset();
  next_ = reader.Unsigned(header_.offset_size());
  if (reader.ok()) return Ok();
  return context_.Deviation(Code::kTiffBadDirectory, pointer_,
                            {"the file ends inside a directory's last field"});
}

Status DirectoryChain::Visit(uint64_t offset) {
  SLUICE_RETURN_IF_ERROR(visited_.PushBack(context_.budget(), offset));
  const std::span<uint64_t> all = visited_.span();
  const auto earlier = all.first(all.size() - 1);
  const auto later = all.subspan(static_cast<size_t>(
      std::ranges::lower_bound(earlier, offset) - earlier.begin()));
  SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(later.size() / 2));
  CopyTo(later.first(later.size() - 1), later.subspan(1));
  later.front() = offset;
  return Ok();
}

Status DirectoryChain::ListPage() {
  SLUICE_RETURN_IF_ERROR(context_.Emit(PageInfo{
      .index = Saturate(pages_),
      .width = Saturate(current_.Integer(Tag::kImageWidth).value_or(0)),
      .height = Saturate(current_.Integer(Tag::kImageLength).value_or(0)),
      .compression = CompressionName(
          current_.Integer(Tag::kCompression).value_or(kNoCompression)),
      .offset = current_.range.offset}));
  if (pages_ == 1) second_page_offset_ = current_.range.offset;
  if (pages_++ != context_.options().page) return Ok();
  page_is_preview_ = IsPreview(header_, raw_file_, current_);
  page_ = std::move(current_);
  return Ok();
}

Status DirectoryChain::Break(const Status& fault) {
  const uint64_t target = std::exchange(next_, 0);
  if (fault.code() == Code::kTiffBytesGone) {
    return context_.Note(Code::kTiffBytesGone, pointer_,
                         {"the next directory is back at byte {}, which is "
                          "gone; later pages are not listed",
                          target});
  }
  if (fault.kind() != StatusKind::kInvalid) return fault;
  const Status explained =
      fault.code() != Code::kTruncated
          ? fault
          : Invalid(Code::kTruncated, fault.offset(),
                    {"the file is cut short, and lacks the TIFF directory at "
                     "byte {}",
                     target});
  // A chain that loops has shown all its pages; any other fault may hide some.
  if (!page_ && fault.code() != Code::kTiffDirectoryLoop) return explained;
  return context_.Warn(Severity::kDeviation, explained);
}

Status DirectoryChain::End() {
  // An overview or mask with no page to accompany is the file's picture.
  if (pages_ == 0 && stand_in_) {
    current_ = std::move(*stand_in_);
    SLUICE_RETURN_IF_ERROR(ListPage());
  }
  if (page_) return Ok();
  return Invalid(Code::kNoSuchPage, pointer_,
                 {"there is no page {}: the file has {}, counted from 0",
                  context_.options().page, pages_});
}

}  // namespace sluice::tiff
