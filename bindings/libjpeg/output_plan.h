// Turns the parameters that a program has set into a request for the decoder.

#ifndef BINDINGS_LIBJPEG_OUTPUT_PLAN_H_
#define BINDINGS_LIBJPEG_OUTPUT_PLAN_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/derived_fields.h"
#include "bindings/libjpeg/messages.h"
#include "sluice/request.h"

namespace sluice::libjpeg {

// Serves jpeg_calc_output_dimensions. Skia calls that on a structure which
// holds nothing but the size and the scale.
void CalculateOutputFields(Info& info);

// A component's raw data or coefficients, as the program's arrays hold them.
struct PlaneShape {
  // These count samples or blocks, with the padding of whole blocks.
  uint32_t width = 0;
  uint32_t height = 0;
  // So many of the rows come from the decoder.
  uint32_t decoded_rows = 0;
  uint32_t rows_per_imcu = 0;
  bool needed = true;
};

// It is fixed when decompression starts, so no later change to the public
// fields can make a row longer than the program was told.
struct OutputPlan {
  Request request = {};
  uint32_t width = 0;
  uint32_t height = 0;
  size_t pixel_bytes = 0;
  uint32_t rows_per_imcu = 0;
  // libjpeg gives no more rows in one call, and some programs count on that.
  uint32_t most_rows_per_call = 0;
  size_t plane_count = 0;
  std::array<PlaneShape, MAX_COMPONENTS> planes = {};
};

// Plans scanlines or raw data. It also fills in the output fields.
Step PlanSamples(Info& info, Process process, bool web_only, OutputPlan& plan);
OutputPlan PlanCoefficients(const Info& info);

// Serves jpeg_crop_scanline.
Step Crop(Info& info, JDIMENSION& x, JDIMENSION& width, OutputPlan& plan);

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_OUTPUT_PLAN_H_
