// Decides what becomes of a picture's color profile: rebuilt, applied or lost.

#ifndef REWRITE_SANITIZE_PROFILE_CHOICE_H_
#define REWRITE_SANITIZE_PROFILE_CHOICE_H_

#include <cstdint>
#include <optional>

#include "decoder/base/memory.h"
#include "rewrite/color/srgb_converter.h"
#include "rewrite/io/byte_writer.h"
#include "sluice/events.h"
#include "sluice/image_info.h"
#include "sluice/sanitizer.h"

namespace sluice::rewrite {

// Whether the samples are four inks.
bool HasInks(const ImageInfo& info);

class ProfileChoice {
 public:
  ProfileChoice(Budget& budget, const SanitizeOptions& options)
      : budget_(&budget),
        to_srgb_(options.to_srgb),
        dropped_(options.drop.Has(Content::kProfile)) {}

  // Takes the first profile that comes before the header.
  Status Read(const Metadata& profile);

  // At the header, one of these follows. Each may make a gray `shown` RGB, if
  // its profile tints it.
  Status PrepareConversion(ImageInfo& shown);
  Status Rebuild(bool for_pixels, ImageInfo& shown);

  // Returns where the input has its profile, if it has one.
  std::optional<uint64_t> offset() const { return offset_; }
  // Whether the samples are sRGB, once through converter() if there is one.
  bool applied() const { return applied_; }
  SrgbConverter* converter() const { return converter_.get(); }
  // Returns the profile for the output, or nothing.
  Bytes written() const {
    return kept_ && rebuilt_ ? rebuilt_->bytes() : Bytes();
  }
  bool kept() const { return kept_; }

  // Frees what written() returns.
  void Release() {
    if (converter_ == nullptr) rebuilt_.reset();
  }

 private:
  Result<Bytes> RebuildOriginal(bool for_pixels, ImageInfo& shown);

  Budget* budget_;
  bool to_srgb_;
  bool dropped_;
  std::optional<uint64_t> offset_;
  Buffer<uint8_t> original_;
  std::optional<MemoryWriter> rebuilt_;
  Owned<SrgbConverter> converter_;
  bool applied_ = false;
  bool kept_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_PROFILE_CHOICE_H_
