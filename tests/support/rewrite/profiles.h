// Colour profiles made by lcms2, and the colours that it gets from them.

#ifndef TESTS_REWRITE_PROFILES_H_
#define TESTS_REWRITE_PROFILES_H_

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace sluice::test {

enum class ProfileKind : uint8_t { kGray, kRgbMatrix, kRgbTable, kCmykTable };

// `text` goes into the description, the copyright and a private tag. Version 2
// has sampled curves and lut16Type; version 4 parametric ones and lutAToBType.
std::vector<uint8_t> MakeProfile(ProfileKind kind, int version,
                                 std::string_view text);

// Seeded colours in 16-bit sRGB, for each intent, with and without black point
// compensation. Empty if lcms2 cannot use the profile.
std::vector<uint16_t> ColorsThrough(std::span<const uint8_t> profile);

// Converts 8-bit pixels of the profile's space to RGB, with the perceptual
// intent.
std::vector<uint8_t> InSrgb(std::span<const uint8_t> profile,
                            std::span<const uint8_t> pixels);

}  // namespace sluice::test

#endif  // TESTS_REWRITE_PROFILES_H_
