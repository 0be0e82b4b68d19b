#include <png.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <vector>

#include "cli/picture/picture_writer.h"
#include "cli/picture/png_session.h"

namespace sluice::cli {
namespace {

// On photos, zlib's default of 6 takes much longer and saves little.
constexpr int kCompressionLevel = 3;

int ColorType(const Picture& picture) {
  return (picture.gray ? 0 : PNG_COLOR_MASK_COLOR) |
         (picture.layout.channels == 4 ? PNG_COLOR_MASK_ALPHA : 0);
}

void SetDensity(const Density& density, png_structp png, png_infop info) {
  if (density.unit == DensityUnit::kUnknown) return;
  double factor = 1;
  if (density.unit == DensityUnit::kPerInch) {
    factor = 1 / 0.0254;
  } else if (density.unit == DensityUnit::kPerCentimeter) {
    factor = 100;
  } else if (density.x == density.y) {
    return;
  } else if (density.x != std::floor(density.x) ||
             density.y != std::floor(density.y)) {
    factor = 1e6 / std::max(density.x, density.y);
  }
  const double x = std::round(density.x * factor);
  const double y = std::round(density.y * factor);
  const auto fits = [](double value) {
    return value >= 1 && value <= PNG_UINT_31_MAX;
  };
  if (!fits(x) || !fits(y)) return;
  png_set_pHYs(
      png, info, static_cast<png_uint_32>(x), static_cast<png_uint_32>(y),
      density.unit == DensityUnit::kAspectRatio ? PNG_RESOLUTION_UNKNOWN
                                                : PNG_RESOLUTION_METER);
}

struct Curve {
  // 100000 / gamma, for gAMA; for the video curves, the nearest power law.
  png_fixed_point gamma = 0;
  // The number in H.273, for cICP, where gAMA is not exact.
  png_byte code_point = 0;
};

Curve CurveOf(Transfer transfer) {
  switch (transfer) {
    case Transfer::kBt709:
      return {51000, 1};
    case Transfer::kSmpte170M:
      return {51000, 6};
    case Transfer::kSmpte240M:
      return {51000, 7};
    case Transfer::kGamma22:
      return {45455, 0};
    case Transfer::kGamma28:
      return {35714, 0};
    case Transfer::kLinear:
      return {100000, 0};
    case Transfer::kUnspecified:
      break;
  }
  return {};
}

// Writes the header, and the chunks that say what the samples mean.
void WriteColorChunks(const Picture& picture, png_structp png, png_infop info) {
  Curve curve;
  if (picture.srgb) {
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
  } else if (!picture.icc_profile.empty()) {
    png_set_iCCP(png, info, "ICC profile", PNG_COMPRESSION_TYPE_BASE,
                 reinterpret_cast<png_const_bytep>(picture.icc_profile.data()),
                 static_cast<png_uint_32>(picture.icc_profile.size()));
  } else {
    curve = CurveOf(picture.transfer);
  }
  if (curve.gamma != 0) png_set_gAMA_fixed(png, info, curve.gamma);
  if (picture.precision < picture.layout.bits) {
    const png_byte bits = picture.precision;
    const png_color_8 significant = {bits, bits, bits, bits, bits};
    png_set_sBIT(png, info, &significant);
  }
  png_write_info_before_PLTE(png, info);
  if (curve.code_point == 0) return;
  // BT.709 primaries, the curve, RGB, full range.
  const std::array<png_byte, 4> chunk = {1, curve.code_point, 0, 1};
  png_write_chunk(png, reinterpret_cast<png_const_bytep>("cICP"), chunk.data(),
                  chunk.size());
}

// Between PNG's rows and the decoder's; the same in both directions.
void SetTransforms(const PixelLayout& layout, png_structp png) {
  if (layout.bits == 1) png_set_invert_mono(png);
  if (layout.bits == 16 && std::endian::native == std::endian::little) {
    png_set_swap(png);
  }
}

class PngWriter final : public PictureWriter {
 public:
  PngWriter(const Picture& picture, OutputStream& stream)
      : picture_(picture),
        row_(picture.layout.RowBytes(picture.size.width)),
        stream_(stream),
        session_(PngSession::Direction::kWrite, stream) {
    session_.Run([&](png_structp png, png_infop info) {
      png_set_compression_level(png, kCompressionLevel);
      png_set_IHDR(png, info, picture.size.width, picture.size.height,
                   picture.layout.bits, ColorType(picture), PNG_INTERLACE_NONE,
                   PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
      WriteColorChunks(picture, png, info);
      refused_profile_ = !picture.icc_profile.empty() &&
                         png_get_valid(png, info, PNG_INFO_iCCP) == 0;
      SetDensity(picture.density, png, info);
      png_write_info(png, info);
      SetTransforms(picture.layout, png);
    });
  }

  void Write(std::span<const uint8_t> rows) override {
    const bool gray_and_alpha = picture_.gray && picture_.layout.channels == 4;
    for (; !rows.empty(); rows = rows.subspan(row_.size())) {
      const std::span<const uint8_t> row = rows.first(row_.size());
      WriteRow(gray_and_alpha ? DropRedAndGreen(row) : row);
    }
  }

  void Finish() override {
    std::fill(row_.begin(), row_.end(), 0);
    while (rows_ < picture_.size.height && !stream_.error()) WriteRow(row_);
    session_.Run(
        [](png_structp png, png_infop) { png_write_end(png, nullptr); });
  }

  // libpng cannot end a picture early. So this ends it as declared, encodes its
  // first rows again behind it, and keeps only that copy.
  void FinishShorter(uint32_t height) override {
    Finish();
    const uint64_t first_size = stream_.size();
    Picture shorter = picture_;
    shorter.size.height = height;
    PngWriter copy(shorter, stream_);
    PngSession reader(PngSession::Direction::kReadBack, stream_);
    reader.Run([&](png_structp png, png_infop info) {
      png_read_info(png, info);
      SetTransforms(picture_.layout, png);
      for (uint32_t y = 0; y < height; ++y) {
        png_read_row(png, row_.data(), nullptr);
        copy.WriteRow(row_);
      }
    });
    copy.Finish();
    copy_error_ = reader.error().empty() ? copy.error() : reader.error();
    stream_.Revise("", first_size, stream_.size());
  }

  std::string error() const override {
    return session_.error().empty() ? copy_error_ : session_.error();
  }

  bool refused_profile() const override { return refused_profile_; }

 private:
  void WriteRow(std::span<const uint8_t> row) {
    session_.Run(
        [&](png_structp png, png_infop) { png_write_row(png, row.data()); });
    ++rows_;
  }

  std::span<const uint8_t> DropRedAndGreen(std::span<const uint8_t> row) {
    const size_t half = picture_.layout.bits_per_pixel() / 16;
    size_t size = 0;
    for (size_t pixel = 0; pixel < row.size(); pixel += 2 * half) {
      for (const uint8_t byte : row.subspan(pixel + half, half)) {
        row_[size++] = byte;
      }
    }
    return row_;
  }

  Picture picture_;
  std::vector<uint8_t> row_;
  OutputStream& stream_;
  PngSession session_;
  uint32_t rows_ = 0;
  bool refused_profile_ = false;
  std::string copy_error_;
};

}  // namespace

std::unique_ptr<PictureWriter> MakePngWriter(const Picture& picture,
                                             OutputStream& stream) {
  return std::make_unique<PngWriter>(picture, stream);
}

}  // namespace sluice::cli
