// What is known of a picture before its first pixel.

#ifndef SLUICE_IMAGE_INFO_H_
#define SLUICE_IMAGE_INFO_H_

#include <array>
#include <cstddef>
#include <cstdint>

namespace sluice {

// Later releases may add values to every enumeration here.

enum class Container : uint8_t {
  kJpeg,  // JFIF, Exif, Adobe or a bare T.81 stream.
  kSpiff,
  kTiff,
};

enum class Coding : uint8_t {
  kBaseline,
  kExtended,
  kProgressive,
  kLossless,
  kUncompressed,
  kMh,
  kMr,
  kMmr,
  kJbig,
};

// What the stored samples mean.
enum class ColorSpace : uint8_t {
  kUnknown,       // Shown as grey, from the first component.
  kGray,          // Zero is black.
  kGrayInverted,  // Zero is white.
  kRgb,
  kYCbCr,
  kCmy,           // Zero is no ink.
  kCmyk,          // Zero is no ink.
  kCmykInverted,  // Zero is full ink, as Adobe stores it.
  kYcck,          // kCmyk, with the complements of C, M and Y made YCbCr.
  kYcckInverted,  // kCmykInverted, transformed in the same way.
  kPhotoYcc,
  kCieLab,        // T.42: unsigned a* and b*, coded as ImageInfo::lab says.
  kCieLabSigned,  // TIFF 6.0: a* and b* in two's complement.
};

// The parameters of ColorSpace::kYCbCr. The defaults are JFIF's.
struct YCbCrEncoding {
  // The shares of red, green and blue in luma.
  std::array<double, 3> luma = {0.299, 0.587, 0.114};
  // Black and white codes for Y, then zero and full codes for Cb and for Cr, in
  // the picture's precision (TIFF's ReferenceBlackWhite). All zero: full range.
  std::array<double, 6> reference = {};

  friend bool operator==(const YCbCrEncoding&, const YCbCrEncoding&) = default;
};

// The parameters of ColorSpace::kCieLab, which a colour fax may set in its
// G3FAX1 and G3FAX2 segments (T.4 Annex E). The defaults are T.42's. A copy of
// the samples must carry any others along.
struct LabEncoding {
  // For L*, a* and b*, a sample v of P bits stands for
  // range * (v - offset * 2^(P - 8)) / (2^P - 1).
  std::array<int16_t, 3> offset = {0, 128, 96};
  std::array<int16_t, 3> range = {100, 170, 200};
  // The code as stored: a name padded on the left with zeros, or "CT" and a
  // big-endian colour temperature. Pixels are always converted as for D50.
  std::array<uint8_t, 4> illuminant = {0, 'D', '5', '0'};

  friend bool operator==(const LabEncoding&, const LabEncoding&) = default;
};

// Alpha is the first component after those of the colour space.
enum class Alpha : uint8_t { kNone, kStraight, kPremultiplied };

enum class Transfer : uint8_t {
  kUnspecified,
  kBt709,
  kGamma22,
  kGamma28,
  kSmpte170M,
  kSmpte240M,
  kLinear,
};

// What turns the stored picture upright, numbered as in Exif.
enum class Orientation : uint8_t {
  kUpright = 1,
  kMirror = 2,
  kRotate180 = 3,
  kFlip = 4,
  kTranspose = 5,
  kRotate90 = 6,  // Clockwise.
  kTransverse = 7,
  kRotate270 = 8,
};

constexpr bool SwapsAxes(Orientation orientation) {
  return orientation >= Orientation::kTranspose;
}

enum class DensityUnit : uint8_t {
  kUnknown,
  kAspectRatio,  // Only x / y has meaning.
  kPerInch,
  kPerCentimeter,
};

struct Density {
  DensityUnit unit = DensityUnit::kUnknown;
  double x = 0;
  double y = 0;

  friend bool operator==(const Density&, const Density&) = default;
};

struct ComponentInfo {
  uint8_t id = 0;
  // Sampling factors: the component has horizontal / (the largest horizontal)
  // of the picture's columns, rounded up, and likewise for rows.
  uint8_t horizontal = 1;
  uint8_t vertical = 1;

  friend bool operator==(const ComponentInfo&, const ComponentInfo&) = default;
};

inline constexpr size_t kMaxComponents = 255;

struct ImageInfo {
  Container container = Container::kJpeg;
  Coding coding = Coding::kBaseline;
  bool arithmetic = false;
  bool hierarchical = false;

  // As stored, before orientation. A height of zero is not known yet:
  // Sink::OnHeight gives it before the last row.
  uint32_t width = 0;
  uint32_t height = 0;

  // Bits per sample, 1 to 16.
  uint8_t precision = 8;

  uint8_t component_count = 0;
  std::array<ComponentInfo, kMaxComponents> components = {};

  ColorSpace color_space = ColorSpace::kUnknown;
  YCbCrEncoding ycbcr = {};
  Alpha alpha = Alpha::kNone;
  Transfer transfer = Transfer::kUnspecified;

  Orientation orientation = Orientation::kUpright;
  Density density = {};

  // Whether Want::kCoefficients can be served.
  bool has_coefficients = false;

  // Whether rows come only once all scans are in, so that the decoder holds
  // the whole picture.
  bool multi_scan = false;

  LabEncoding lab = {};

  // The curve that the format prescribes for a file that names none, in which
  // case `transfer` is kUnspecified. Many such files hold sRGB all the same.
  Transfer default_transfer = Transfer::kUnspecified;

  friend bool operator==(const ImageInfo&, const ImageInfo&) = default;
};

}  // namespace sluice

#endif  // SLUICE_IMAGE_INFO_H_
