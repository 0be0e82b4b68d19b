#include "decoder/metadata/adobe_rgb.h"

#include <array>
#include <cstddef>
#include <initializer_list>
#include <string_view>

#include "decoder/metadata/icc_profile.h"
#include "decoder/syntax/icc_layout.h"

namespace sluice {
namespace {

// Lays out a version 2 display profile, at compile time.
class ProfileBuilder {
 public:
  static constexpr size_t kSize = 484;
  static constexpr size_t kTagCount = 9;

  constexpr ProfileBuilder() {
    Words({kSize, 0, 0x02400000});
    Text("mntrRGB XYZ ");
    Words({2000 << 16 | 1, 1 << 16, 0});  // The date.
    Text("acsp");
    at_ = icc::kIntentOffset + 4;
    Words({0xF6D6, 0x10000, 0xD32D});  // D50.
    at_ = icc::kHeaderSize;
    Words({kTagCount});
    entry_ = at_;
    at_ += kTagCount * icc::kTagEntrySize;
  }

  constexpr void AddText(std::string_view name, std::string_view text) {
    const bool description = name == "desc";
    const size_t start = BeginTag(description ? "desc" : "text");
    if (description) Words({text.size() + 1});
    Text(text);
    // The terminator, and a description's empty Unicode and Macintosh forms.
    at_ += description ? 79 : 1;
    EndTag({name}, start);
  }

  // The coordinates are in units of 2^-16.
  constexpr void AddColor(std::string_view name, size_t x, size_t y, size_t z) {
    const size_t start = BeginTag("XYZ ");
    Words({x, y, z});
    EndTag({name}, start);
  }

  // `gamma` is in units of 2^-8.
  constexpr void AddGamma(size_t gamma) {
    const size_t start = BeginTag("curv");
    Words({1, gamma << 16});
    at_ -= 2;
    EndTag({"rTRC", "gTRC", "bTRC"}, start);
  }

  constexpr bool full() const { return at_ == kSize; }
  Bytes bytes() const { return bytes_; }

 private:
  constexpr void Text(std::string_view text) {
    for (const char letter : text) bytes_[at_++] = static_cast<uint8_t>(letter);
  }

  constexpr void Words(std::initializer_list<size_t> words) {
    for (const size_t word : words) {
      for (const int shift : {24, 16, 8, 0})
        bytes_[at_++] = static_cast<uint8_t>(word >> shift);
    }
  }

  constexpr size_t BeginTag(std::string_view type) {
    const size_t start = at_;
    Text(type);
    Words({0});
    return start;
  }

  constexpr void EndTag(std::initializer_list<std::string_view> names,
                        size_t start) {
    const size_t end = at_;
    at_ = entry_;
    for (const std::string_view name : names) {
      Text(name);
      Words({start, end - start});
    }
    entry_ = at_;
    at_ = (end + 3) / 4 * 4;
  }

  std::array<uint8_t, kSize> bytes_ = {};
  size_t at_ = 0;
  size_t entry_ = 0;
};

// The primaries are (0.64, 0.33), (0.21, 0.71) and (0.15, 0.06), adapted from
// D65 to D50 by the Bradford transform.
constexpr ProfileBuilder kAdobeRgb = [] {
  ProfileBuilder profile;
  profile.AddText("desc", "Compatible with Adobe RGB (1998)");
  profile.AddText("cprt", "No copyright");
  profile.AddColor("wtpt", 0xF6D6, 0x10000, 0xD32D);
  profile.AddColor("rXYZ", 0x9C18, 0x4FA5, 0x04FC);
  profile.AddColor("gXYZ", 0x348D, 0xA02C, 0x0F95);
  profile.AddColor("bXYZ", 0x2631, 0x102F, 0xBE9C);
  profile.AddGamma(563);
  return profile;
}();
static_assert(kAdobeRgb.full());

}  // namespace

Status ReportAdobeRgbProfile(Context& context, uint64_t offset,
                             ColorSpace color_space) {
  if (color_space != ColorSpace::kYCbCr && color_space != ColorSpace::kRgb)
    return Ok();
  return ReportIccProfile(context, {kAdobeRgb.bytes(), offset}, color_space);
}

}  // namespace sluice
