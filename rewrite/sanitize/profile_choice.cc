#include "rewrite/sanitize/profile_choice.h"

#include <utility>

#include "rewrite/metadata/icc_rebuilder.h"
#include "rewrite/png/png_pixels.h"

namespace sluice::rewrite {

bool HasInks(const ImageInfo& info) {
  return info.color_space >= ColorSpace::kCmyk &&
         info.color_space <= ColorSpace::kYcckInverted &&
         info.component_count >= 4;
}

Status ProfileChoice::Read(const Metadata& profile) {
  if (offset_) return Ok();
  offset_ = profile.offset;
  if (dropped_ && !to_srgb_) return Ok();
  SLUICE_RETURN_IF_ERROR(
      original_.AllocateUninitialized(*budget_, profile.data.size()));
  CopyTo(profile.data, original_.span());
  return Ok();
}

Result<Bytes> ProfileChoice::RebuildOriginal(bool for_pixels,
                                             ImageInfo& shown) {
  const Buffer<uint8_t> original = std::move(original_);
  MemoryWriter& rebuilt = rebuilt_.emplace(*budget_);
  const Result<IccVerdict> verdict =
      for_pixels ? FitProfileToPixels(*budget_, original.span(), shown, rebuilt)
                 : RebuildIccProfile(*budget_, original.span(), rebuilt);
  SLUICE_RETURN_IF_ERROR(verdict.status());
  return rebuilt.bytes();
}

Status ProfileChoice::PrepareConversion(ImageInfo& shown) {
  ImageInfo tinted = shown;
  SLUICE_ASSIGN_OR_RETURN(const Bytes profile,
                          RebuildOriginal(/*for_pixels=*/true, tinted));
  // The decoder has no format for inks with alpha.
  applied_ = IccChannels(profile) == 4
                 ? HasInks(shown) && shown.alpha == Alpha::kNone
                 : ProfileSuitsPng(tinted, profile);
  if (!applied_) return Ok();
  SLUICE_ASSIGN_OR_RETURN(converter_, MakeOwned<SrgbConverter>(*budget_));
  SLUICE_RETURN_IF_ERROR(converter_->Read(*budget_, profile));
  if (converter_->ChangesNothing()) {
    converter_.reset();
  } else {
    shown = tinted;
  }
  return Ok();
}

Status ProfileChoice::Rebuild(bool for_pixels, ImageInfo& shown) {
  SLUICE_ASSIGN_OR_RETURN(const Bytes profile,
                          RebuildOriginal(for_pixels, shown));
  kept_ = !profile.empty() && (!for_pixels || ProfileSuitsPng(shown, profile));
  return Ok();
}

}  // namespace sluice::rewrite
