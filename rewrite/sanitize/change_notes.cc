#include "rewrite/sanitize/change_notes.h"

#include <array>
#include <utility>

#include "rewrite/metadata/density.h"

namespace sluice::rewrite {
namespace {

ContentSet DroppableContentIn(const ImageInfo& info, bool has_profile) {
  ContentSet set;
  if (has_profile) set.Add(Content::kProfile);
  if (RoundDensity(info.density) != WholeDensity()) set.Add(Content::kDensity);
  if (info.orientation != Orientation::kUpright) set.Add(Content::kOrientation);
  return set;
}

Status NoteOnce(Job& job, Code code, uint64_t offset, Detail detail = {}) {
  return job.Noted(code) ? Ok() : job.Note(code, offset, detail);
}

}  // namespace

ContentSet DroppableContentOf(const PictureBuilder& picture) {
  const ContentSet set =
      DroppableContentIn(picture.input(), picture.profile().offset() &&
                                              !picture.profile().applied());
  const bool turned = picture.plan().geometry.turn != Orientation::kUpright;
  return turned ? set.Without({Content::kOrientation}) : set;
}

ContentSet DroppableContentKept(const PictureBuilder& picture) {
  return DroppableContentIn(picture.written(), picture.profile().kept());
}

Status NoteChangedLook(const PictureBuilder& picture,
                       const SanitizeOptions& options, Job& job) {
  const uint64_t position = job.budget().position();
  const ContentSet lost =
      DroppableContentOf(picture).Without(DroppableContentKept(picture));
  if (lost.Has(Content::kProfile)) {
    SLUICE_RETURN_IF_ERROR(
        NoteOnce(job, Code::kProfileDropped,
                 picture.profile().offset().value_or(position),
                 {options.drop.Has(Content::kProfile)
                      ? "the colour profile is left out, so colours may change"
                      : nullptr}));
  }
  if (lost.Has(Content::kOrientation)) {
    SLUICE_RETURN_IF_ERROR(
        NoteOnce(job, Code::kOrientationDropped, position,
                 {"the orientation ({}) is left out, so the picture is shown "
                  "as stored, without its rotation or mirroring",
                  static_cast<uint64_t>(picture.input().orientation)}));
  }
  if (picture.written().alpha == picture.input().alpha) return Ok();
  return NoteOnce(job, Code::kAlphaDropped, position);
}

Status NoteLateLosses(const PictureBuilder& picture, ContentSet lost,
                      const SanitizeOptions& options, Job& job) {
  constexpr auto kUnkept = std::to_array<std::pair<Content, const char*>>({
      {Content::kCopyright,
       "the copyright is unusable or comes after the picture, and is left out"},
      {Content::kDate,
       "the date is not valid or comes after the picture, and is left out"},
      {Content::kPanorama,
       "the panorama has no known projection or comes after the picture, and "
       "is left out"},
  });
  const uint64_t position = job.budget().position();
  for (const auto& [content, text] : kUnkept) {
    if (options.keep.Has(content) && lost.Has(content))
      SLUICE_RETURN_IF_ERROR(job.Note(Code::kNotCarriedOver, position, {text}));
  }
  const Geometry& geometry = picture.plan().geometry;
  if (geometry.kept == geometry.stored) return Ok();
  return job.Note(Code::kEdgeTrimmed, position,
                  {"{} stored columns and {} rows are cut off, so that the "
                   "rest turns without loss",
                   geometry.stored.width - geometry.kept.width,
                   geometry.stored.height - geometry.kept.height});
}

}  // namespace sluice::rewrite
