#include "tests/support/libjpeg_reference.h"

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>

// It needs FILE declared first.
#include <jpeglib.h>

#include "tests/support/jpeg/transform.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

constexpr uint64_t kMostPixels = 1 << 22;

J_COLOR_SPACE ColorSpaceOf(PixelFormat format) {
  switch (format) {
    case PixelFormat::kGray8:
      return JCS_GRAYSCALE;
    case PixelFormat::kRgb8:
      return JCS_RGB;
    case PixelFormat::kRgba8:
      return JCS_EXT_RGBA;
    case PixelFormat::kBgra8:
      return JCS_EXT_BGRA;
    case PixelFormat::kBgr8:
      return JCS_EXT_BGR;
    case PixelFormat::kArgb8:
      return JCS_EXT_ARGB;
    case PixelFormat::kAbgr8:
      return JCS_EXT_ABGR;
    case PixelFormat::kRgb565:
      return JCS_RGB565;
    case PixelFormat::kCmyk8:
      return JCS_CMYK;
    default:
      Fail("libjpeg-turbo has no such format");
  }
}

J_COLOR_SPACE ColorSpaceOf(ColorSpace space) {
  switch (space) {
    case ColorSpace::kRgb:
      return JCS_RGB;
    case ColorSpace::kYCbCr:
      return JCS_YCbCr;
    case ColorSpace::kCmyk:
      return JCS_CMYK;
    case ColorSpace::kYcck:
      return JCS_YCCK;
    default:
      Fail("libjpeg-turbo has no such color space");
  }
}

// An error jumps out of the methods, so they keep no object with a destructor.
class LibjpegSession {
 public:
  LibjpegSession() {
    decoder_.err = jpeg_std_error(&errors_);
    decoder_.client_data = this;
    errors_.output_message = [](j_common_ptr) {};
    errors_.error_exit = [](j_common_ptr common) {
      auto* session = static_cast<LibjpegSession*>(common->client_data);
      common->err->format_message(common, session->message_.data());
      std::longjmp(session->escape_, 1);
    };
    jpeg_create_decompress(&decoder_);
  }
  ~LibjpegSession() { jpeg_destroy_decompress(&decoder_); }

  LibjpegResult Run(std::span<const uint8_t> file, const Request& request) {
    if (setjmp(escape_) == 0) {
      jpeg_mem_src(&decoder_, file.data(), file.size());
      jpeg_read_header(&decoder_, TRUE);
      if (uint64_t{decoder_.image_width} * decoder_.image_height >
          kMostPixels) {
        return {.error = "too large for a test"};
      }
      if (request.want == Want::kCoefficients) {
        ReadCoefficients();
      } else if (request.want == Want::kPlanes) {
        ReadPlanes();
      } else {
        ReadPixels(request);
      }
      jpeg_finish_decompress(&decoder_);
    }
    result_.error = message_.data();
    result_.warnings = static_cast<int>(errors_.num_warnings);
    return result_;
  }

 private:
  j_common_ptr common() { return reinterpret_cast<j_common_ptr>(&decoder_); }

  void ReadPixels(const Request& request) {
    decoder_.out_color_space = ColorSpaceOf(request.format);
    if (request.input_color)
      decoder_.jpeg_color_space = ColorSpaceOf(*request.input_color);
    decoder_.scale_num = Eighths(request.scale);
    decoder_.scale_denom = 8;
    decoder_.do_fancy_upsampling = request.fancy_upsampling ? TRUE : FALSE;
    decoder_.do_block_smoothing = request.block_smoothing ? TRUE : FALSE;
    decoder_.dither_mode = JDITHER_NONE;
    jpeg_start_decompress(&decoder_);
    Raster& raster = result_.pixels;
    const size_t pixel_bytes =
        request.format == PixelFormat::kRgb565 ? 2 : decoder_.output_components;
    raster = {decoder_.output_width, decoder_.output_height,
              decoder_.output_width * pixel_bytes};
    raster.bytes.resize(raster.row_bytes * raster.height);
    for (uint32_t y = 0; y < raster.height; ++y) {
      JSAMPROW row = &raster.bytes[y * raster.row_bytes];
      jpeg_read_scanlines(&decoder_, &row, 1);
    }
  }

  void ReadPlanes() {
    decoder_.raw_data_out = TRUE;
    jpeg_start_decompress(&decoder_);
    std::array<JSAMPARRAY, MAX_COMPONENTS> bands = {};
    for (int c = 0; c < decoder_.num_components; ++c) {
      const jpeg_component_info& info = decoder_.comp_info[c];
      bands[c] = decoder_.mem->alloc_sarray(common(), JPOOL_IMAGE,
                                            info.width_in_blocks * DCTSIZE,
                                            info.v_samp_factor * DCTSIZE);
      result_.planes.push_back(
          {info.downsampled_width, 0, info.downsampled_width});
    }
    while (decoder_.output_scanline < decoder_.output_height) {
      jpeg_read_raw_data(&decoder_, bands.data(),
                         decoder_.max_v_samp_factor * DCTSIZE);
      for (int c = 0; c < decoder_.num_components; ++c) {
        const jpeg_component_info& info = decoder_.comp_info[c];
        Raster& plane = result_.planes[c];
        for (int y = 0; y < info.v_samp_factor * DCTSIZE &&
                        plane.height < info.downsampled_height;
             ++y, ++plane.height) {
          plane.bytes.insert(plane.bytes.end(), bands[c][y],
                             bands[c][y] + plane.width);
        }
      }
    }
  }

  void ReadCoefficients() {
    jvirt_barray_ptr* arrays = jpeg_read_coefficients(&decoder_);
    for (int c = 0; c < decoder_.num_components; ++c) {
      const jpeg_component_info& info = decoder_.comp_info[c];
      RecordedCoefficients& plane = result_.coefficients.emplace_back();
      if (const JQUANT_TBL* table = info.quant_table) {
        plane.quantizers.assign(table->quantval, table->quantval + DCTSIZE2);
      }
      for (JDIMENSION y = 0; y < info.height_in_blocks; ++y) {
        JBLOCKROW blocks = decoder_.mem->access_virt_barray(common(), arrays[c],
                                                            y, 1, FALSE)[0];
        std::vector<int16_t>& row = plane.rows.emplace_back();
        for (const JBLOCK& block : std::span(blocks, info.width_in_blocks)) {
          row.insert(row.end(), block, block + DCTSIZE2);
        }
      }
    }
  }

  jpeg_decompress_struct decoder_ = {};
  jpeg_error_mgr errors_ = {};
  std::jmp_buf escape_ = {};
  std::array<char, JMSG_LENGTH_MAX> message_ = {};
  LibjpegResult result_;
};

// Its scalar code wraps at 512 from mid-grey. Smoothing needs a margin.
bool StaysNearRange(std::span<const int16_t> values,
                    std::span<const uint16_t> quantizers) {
  ZigzagBlock block = {};
  ZigzagBlock steps = {};
  for (int k = 0; k < 64; ++k) {
    block[k] = values[kZigzagPositions[k]];
    steps[k] = quantizers[kZigzagPositions[k]];
    if (std::abs(block[k] * steps[k]) > 4096) return false;
  }
  SamplePlane plane(8, 8);
  RestoreBlock(block, 0, 0, 0, steps, plane);
  return std::all_of(plane.samples.begin(), plane.samples.end(),
                     [](int sample) { return std::abs(sample) < 400; });
}

}  // namespace

bool HasExactPixels(std::span<const uint8_t> file) {
  const LibjpegResult result =
      DecodeWithLibjpeg(file, {.want = Want::kCoefficients});
  for (const auto& [rows, quantizers] : result.coefficients) {
    if (quantizers.empty()) continue;
    for (const std::span<const int16_t> row : rows) {
      for (size_t at = 0; at < row.size(); at += 64) {
        if (!StaysNearRange(row.subspan(at, 64), quantizers)) return false;
      }
    }
  }
  return result.error.empty();
}

LibjpegResult DecodeWithLibjpeg(std::span<const uint8_t> file,
                                const Request& request) {
  return LibjpegSession().Run(file, request);
}

}  // namespace sluice::test
