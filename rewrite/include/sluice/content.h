// What a file can hold besides its picture, in the words of its users.
// Later releases may add values.

#ifndef SLUICE_CONTENT_H_
#define SLUICE_CONTENT_H_

#include <array>
#include <cstdint>
#include <initializer_list>
#include <string_view>

namespace sluice {

enum class Content : uint8_t {
  kProfile,
  kDensity,
  kOrientation,
  kGainMap,  // The second picture of an HDR photo.
  kCopyright,
  kDate,
  kPanorama,  // What makes viewers show a picture as a sphere.
  kGps,
  kSerialNumber,
  kCamera,  // Its make or model.
  kMakerNotes,
  kComment,
  kThumbnail,
  kMotionVideo,
  kC2pa,  // Content Credentials.
};

// These are the stable names, in the order of the enumeration.
inline constexpr auto kContentNames = std::to_array<std::string_view>(
    {"profile", "density", "orientation", "gain-map", "copyright", "date",
     "panorama", "gps", "serial-number", "camera", "maker-notes", "comment",
     "thumbnail", "motion-video", "c2pa"});

class ContentSet {
 public:
  constexpr ContentSet() = default;
  constexpr ContentSet(std::initializer_list<Content> contents) {
    for (const Content content : contents) Add(content);
  }

  // Bit n stands for the content numbered n.
  static constexpr ContentSet FromBits(uint64_t bits) {
    ContentSet set;
    set.bits_ = bits;
    return set;
  }
  constexpr uint64_t bits() const { return bits_; }

  constexpr bool empty() const { return bits_ == 0; }
  constexpr bool Has(Content content) const {
    return (bits_ & Bit(content)) != 0;
  }
  constexpr void Add(Content content) { bits_ |= Bit(content); }
  constexpr ContentSet With(ContentSet others) const {
    return FromBits(bits_ | others.bits_);
  }
  constexpr ContentSet Without(ContentSet others) const {
    return FromBits(bits_ & ~others.bits_);
  }

  friend constexpr bool operator==(ContentSet, ContentSet) = default;

 private:
  static constexpr uint64_t Bit(Content content) {
    return uint64_t{1} << static_cast<int>(content);
  }

  uint64_t bits_ = 0;
};

}  // namespace sluice

#endif  // SLUICE_CONTENT_H_
