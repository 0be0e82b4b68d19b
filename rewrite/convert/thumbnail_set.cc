#include "rewrite/convert/thumbnail_set.h"

#include <algorithm>
#include <utility>

#include "decoder/base/byte_reader.h"
#include "decoder/syntax/spiff_codes.h"
#include "rewrite/convert/thumbnail_reader.h"

namespace sluice::rewrite {
namespace {

// With an unspecified color space, a thumbnail's components depend on a header
// that the conversion may change.
bool StandsAlone(const SpiffThumbnailFields& fields) {
  constexpr size_t kSpaceIndex = 4;
  return spiff::Space{fields[kSpaceIndex]} != spiff::Space::kUnspecified;
}

}  // namespace

void ThumbnailSet::Read(const Segment& segment, Container source) {
  if (source != Container::kSpiff || segment.kind != SegmentKind::kEntry)
    return;
  const spiff::Tag tag{segment.tag};
  if (tag == spiff::Tag::kEnd) directory_end_ = segment.offset + segment.size;
  if (tag != spiff::Tag::kThumbnail) return;
  // Indirect data is reported with the entry's tag, where the entry points.
  for (Source& each : sources_) {
    if (each.offset == segment.offset && each.size == 0) {
      each.size = segment.size;
    }
  }
  SpiffThumbnailFields fields = {};
  CopyTo(ByteReader(segment.payload, 0).Slice(4, fields.size()).rest(),
         std::span(fields));
  spiff_fields_ = fields;
}

Status ThumbnailSet::Read(const ThumbnailInfo& thumbnail) {
  if (options_->decode.thumbnail) return Ok();
  if (sources_.size() < kMaxCount) {
    return sources_.PushBack(
        *budget_, {thumbnail.offset, thumbnail.data.size(), spiff_fields_});
  }
  notes_->Lose(
      thumbnail.offset,
      {"thumbnails after the first {} are not carried over", kMaxCount});
  return Ok();
}

Status ThumbnailSet::Finish(const ImageInfo& info) {
  for (uint32_t i = 0; i < sources_.size(); ++i) {
    SLUICE_RETURN_IF_ERROR(Take(i, info));
  }
  return Ok();
}

// Each decode has a work allowance of its own, so several share a fixed sum.
Options ThumbnailSet::OptionsFor(uint32_t index) const {
  constexpr uint64_t kMostPixels = uint64_t{1} << 20;
  constexpr uint64_t kSharedWork = 200'000'000;
  Options options = options_->decode;
  options.thumbnail = index;
  options.strict = false;
  Limits& limits = options.limits;
  limits.max_pixels = std::min(limits.max_pixels, kMostPixels);
  if (sources_.size() > 1) {
    limits.max_work = limits.max_work.value_or(kSharedWork) / sources_.size();
  }
  return options;
}

Status ThumbnailSet::Take(uint32_t index, const ImageInfo& info) {
  const Source& source = sources_[index];
  const bool may_copy = options_->target == Container::kSpiff &&
                        source.spiff_fields &&
                        StandsAlone(*source.spiff_fields);
  bool usable = false;
  for (const ThumbnailForm form :
       {ThumbnailForm::kAsStored, ThumbnailForm::kJpeg, ThumbnailForm::kRgb}) {
    const bool copy = form == ThumbnailForm::kAsStored;
    if (copy && !may_copy) continue;
    SLUICE_ASSIGN_OR_RETURN(Owned<CodedImage> thumbnail,
                            MakeOwned<CodedImage>(*budget_, *budget_));
    // What is copied must decode without the bytes after it.
    const uint64_t end = copy ? source.offset + source.size : input_->size();
    SLUICE_ASSIGN_OR_RETURN(
        const ThumbnailResult result,
        ReadThumbnail(*budget_, OptionsFor(index), *input_,
                      std::max(end, directory_end_), form, *thumbnail));
    usable = usable || result.whole;
    if (result.whole && writer_->holds_thumbnail(info, *thumbnail)) {
      if (copy) {
        thumbnail->spiff_fields = source.spiff_fields;
        input_->CopyRange(source.offset, source.size, thumbnail->data);
        SLUICE_RETURN_IF_ERROR(thumbnail->data.status());
      }
      if (result.lost_depth) {
        notes_->Lose(source.offset,
                     {"thumbnail {} is reduced to 8 bits", index});
      }
      return pictures_.PushBack(*budget_, std::move(thumbnail));
    }
    if (!copy && !(result.whole && thumbnail->is_jpeg())) break;
  }
  notes_->Lose(source.offset,
               {usable ? "the target format has no room for thumbnail {}"
                       : "thumbnail {} is unusable, and is not carried over",
                index});
  return Ok();
}

}  // namespace sluice::rewrite
