#ifndef CLI_PICTURE_SRGB_CONVERTER_H_
#define CLI_PICTURE_SRGB_CONVERTER_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "cli/picture/memory_meter.h"
#include "decoder/output/pixel_layout.h"

namespace sluice::cli {

// Converts pixels to sRGB through their profile, with lcms2. Gray stays gray.
class SrgbConverter {
 public:
  // `profile` must come from RebuildIccProfile, which bounds lcms2's work. Null
  // if it cannot be used, or if `meter` refuses its tables.
  static std::unique_ptr<SrgbConverter> Make(std::string_view profile,
                                             PixelLayout input,
                                             MemoryMeter& meter);

  explicit SrgbConverter(MemoryMeter& meter);
  ~SrgbConverter();

  SrgbConverter(const SrgbConverter&) = delete;
  SrgbConverter& operator=(const SrgbConverter&) = delete;

  // The result is valid until the next call.
  std::span<const uint8_t> Convert(std::span<const uint8_t> pixels);

 private:
  // lcms2's allocator, so that a profile's tables meet the memory limit.
  struct Heap;

  bool TabulateGray();
  template <typename Sample>
  void MapGray();

  MemoryMeter& meter_;
  std::map<void*, size_t> block_sizes_;
  void* context_ = nullptr;
  void* transform_ = nullptr;
  PixelLayout input_;
  PixelLayout output_;
  // For a gray profile: the sRGB level of each sample value.
  std::vector<uint16_t> gray_levels_;
  std::vector<uint8_t> converted_;
};

}  // namespace sluice::cli

#endif  // CLI_PICTURE_SRGB_CONVERTER_H_
