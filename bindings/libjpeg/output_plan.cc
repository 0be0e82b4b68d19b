#include "bindings/libjpeg/output_plan.h"

#include <algorithm>
#include <optional>

namespace sluice::libjpeg {
namespace {

constexpr int kLargestBlockSide = 2 * DCTSIZE;

struct RgbLayout {
  J_COLOR_SPACE space;
  PixelFormat format;
  // RGB565 counts as three components in libjpeg.
  int components;
};

// libjpeg-turbo writes 255 for X, as it does for alpha.
constexpr auto kRgbLayouts = std::to_array<RgbLayout>({
    {JCS_RGB, PixelFormat::kRgb8, 3},
    {JCS_EXT_RGB, PixelFormat::kRgb8, 3},
    {JCS_EXT_BGR, PixelFormat::kBgr8, 3},
    {JCS_EXT_RGBX, PixelFormat::kRgba8, 4},
    {JCS_EXT_RGBA, PixelFormat::kRgba8, 4},
    {JCS_EXT_BGRX, PixelFormat::kBgra8, 4},
    {JCS_EXT_BGRA, PixelFormat::kBgra8, 4},
    {JCS_EXT_XRGB, PixelFormat::kArgb8, 4},
    {JCS_EXT_ARGB, PixelFormat::kArgb8, 4},
    {JCS_EXT_XBGR, PixelFormat::kAbgr8, 4},
    {JCS_EXT_ABGR, PixelFormat::kAbgr8, 4},
    {JCS_RGB565, PixelFormat::kRgb565, 3},
});

const RgbLayout* FindRgbLayout(J_COLOR_SPACE space) {
  const auto found = std::ranges::find(kRgbLayouts, space, &RgbLayout::space);
  return found != kRgbLayouts.end() ? &*found : nullptr;
}

struct StoredSpace {
  ColorSpace space = ColorSpace::kUnknown;
  // Zero allows any number.
  int components = 0;
};

// libjpeg passes Adobe's inverted inks on as they are, so none is inverted
// here.
StoredSpace Describe(J_COLOR_SPACE space) {
  switch (space) {
    case JCS_GRAYSCALE:
      return {ColorSpace::kGray, 1};
    case JCS_RGB:
      return {ColorSpace::kRgb, 3};
    case JCS_YCbCr:
      return {ColorSpace::kYCbCr, 3};
    case JCS_CMYK:
      return {ColorSpace::kCmyk, 4};
    case JCS_YCCK:
      return {ColorSpace::kYcck, 4};
    default:
      return {};
  }
}

// Returns the least n for which n/8 is no less than the program's fraction.
int ChooseBlockSide(const Info& info) {
  int side = 1;
  while (side < kLargestBlockSide &&
         uint64_t{info.scale_num} * DCTSIZE > uint64_t{info.scale_denom} * side)
    ++side;
  return side;
}

// A subsampled component gets larger blocks where that spares upsampling. The
// decoder's planes keep their subsampling instead, and the fields say so.
int ChooseBlockSide(const Info& info, const Component& component) {
  const int base = BlockSide(info);
  int side = base;
  while (!info.raw_data_out && side < DCTSIZE &&
         info.max_h_samp_factor * base % (component.h_samp_factor * side * 2) ==
             0 &&
         info.max_v_samp_factor * base % (component.v_samp_factor * side * 2) ==
             0)
    side *= 2;
  return side;
}

// libjpeg recommends two rows at a time where it would upsample 4:2:0 and
// convert it in one step.
bool MakesRowsInPairs(const Info& info) {
  const std::span<Component> all = Components(info);
  const auto has = [&](const Component& it, int factor) {
    return it.h_samp_factor == factor && it.v_samp_factor == factor &&
           BlockSide(it) == BlockSide(info);
  };
  return !info.do_fancy_upsampling && info.jpeg_color_space == JCS_YCbCr &&
         FindRgbLayout(info.out_color_space) != nullptr && all.size() == 3 &&
         has(all[0], 2) && has(all[1], 1) && has(all[2], 1);
}

Step PlanColor(Info& info, OutputPlan& plan) {
  const J_COLOR_SPACE out = info.out_color_space;
  const StoredSpace stored = Describe(info.jpeg_color_space);
  if (stored.components != 0 && stored.components != info.num_components)
    return Fail(info, JERR_BAD_J_COLORSPACE);
  Request& request = plan.request;
  request.input_color = stored.space;
  plan.pixel_bytes = out == JCS_RGB565 ? 2 : info.out_color_components;

  bool possible = stored.components == 1 || stored.components == 3;
  if (const RgbLayout* layout = FindRgbLayout(out)) {
    request.format = layout->format;
  } else if (out == JCS_GRAYSCALE) {
    request.format = PixelFormat::kGray8;
  } else if (out == JCS_CMYK) {
    request.format = PixelFormat::kCmyk8;
    possible = stored.components == 4;
  } else {
    request.format = PixelFormat::kStored8;
    possible = out == info.jpeg_color_space;
  }
  if (!possible) return Fail(info, JERR_CONVERSION_NOTIMPL);
  if (out == JCS_GRAYSCALE && stored.space == ColorSpace::kYCbCr) {
    for (Component& chroma : Components(info).subspan(1))
      chroma.component_needed = FALSE;
  }
  return Step::kDone;
}

bool HasWholeRatios(const Info& info) {
  return std::ranges::all_of(Components(info), [&](const Component& it) {
    return info.max_h_samp_factor % it.h_samp_factor == 0 &&
           info.max_v_samp_factor % it.v_samp_factor == 0;
  });
}

// A block counts as `side` by `side` items.
void PlanPlanes(const Info& info, uint32_t side, OutputPlan& plan) {
  for (const Component& it : Components(info)) {
    const uint32_t rows_per_imcu = side * it.v_samp_factor;
    plan.planes[plan.plane_count++] = {
        .width = side * it.width_in_blocks,
        .height = side * it.height_in_blocks,
        .decoded_rows =
            ScaledUp(info.image_height, static_cast<int>(rows_per_imcu),
                     info.max_v_samp_factor * DCTSIZE),
        .rows_per_imcu = rows_per_imcu,
        .needed = it.component_needed != 0};
  }
}

}  // namespace

void CalculateOutputFields(Info& info) {
  const int side = ChooseBlockSide(info);
  SetBlockSide(info, side);
  info.output_width = ScaledUp(info.image_width, side, DCTSIZE);
  info.output_height = ScaledUp(info.image_height, side, DCTSIZE);
  for (Component& it : Components(info)) {
    SetBlockSide(it, ChooseBlockSide(info, it));
    it.downsampled_width =
        ScaledUp(info.image_width, it.h_samp_factor * BlockSide(it),
                 info.max_h_samp_factor * DCTSIZE);
    it.downsampled_height =
        ScaledUp(info.image_height, it.v_samp_factor * BlockSide(it),
                 info.max_v_samp_factor * DCTSIZE);
  }

  const RgbLayout* layout = FindRgbLayout(info.out_color_space);
  const int count = layout != nullptr
                        ? layout->components
                        : Describe(info.out_color_space).components;
  info.out_color_components = count != 0 ? count : info.num_components;
  info.output_components = info.quantize_colors ? 1 : info.out_color_components;
  info.rec_outbuf_height = MakesRowsInPairs(info) ? 2 : 1;
}

Step PlanSamples(Info& info, Process process, bool web_only, OutputPlan& plan) {
  CalculateOutputFields(info);
  const auto side = static_cast<uint32_t>(BlockSide(info));
  const std::optional<Scale> scale = ScaleOfEighths(side);
  if (!scale)
    return Refuse(info, "scales that enlarge the picture are not supported");
  if (info.quantize_colors)
    return Refuse(info, "color quantization is not supported");
  plan = {.request = {.scale = *scale,
                      .fancy_upsampling = info.do_fancy_upsampling != 0},
          .width = info.output_width,
          .height = info.output_height,
          .rows_per_imcu = side * info.max_v_samp_factor,
          .most_rows_per_call = static_cast<uint32_t>(info.max_v_samp_factor)};

  if (info.raw_data_out) {
    if (process != Process::kDct) {
      return Refuse(
          info, "a lossless or hierarchical picture has no raw data in blocks");
    }
    plan.request.want = Want::kPlanes;
    PlanPlanes(info, side, plan);
    return Step::kDone;
  }
  plan.request.row_by_row = true;
  SLUICE_RETURN_UNLESS_DONE(PlanColor(info, plan));
  if (info.CCIR601_sampling) return Fail(info, JERR_CCIR601_NOTIMPL);
  if (web_only && !HasWholeRatios(info))
    return Fail(info, JERR_FRACT_SAMPLE_NOTIMPL);
  return Step::kDone;
}

OutputPlan PlanCoefficients(const Info& info) {
  OutputPlan plan = {
      .request = {.want = Want::kCoefficients, .block_smoothing = false}};
  PlanPlanes(info, 1, plan);
  return plan;
}

Step Crop(Info& info, JDIMENSION& x, JDIMENSION& width, OutputPlan& plan) {
  if (width == 0 || uint64_t{x} + width > plan.width)
    return Fail(info, JERR_WIDTH_OVERFLOW);
  if (width == plan.width) return Step::kDone;
  // The left edge moves out to the start of an iMCU.
  const auto imcu_width = static_cast<JDIMENSION>(
      Eighths(plan.request.scale) *
      (info.num_components == 1 ? 1 : info.max_h_samp_factor));
  width += x % imcu_width;
  x -= x % imcu_width;
  info.output_width = plan.width = width;
  for (Component& it : Components(info)) {
    it.downsampled_width =
        ScaledUp(width, it.h_samp_factor, info.max_h_samp_factor);
  }
  plan.request.region = Region{x, 0, width, plan.height};
  plan.request.isolate_region = true;
  return Step::kDone;
}

}  // namespace sluice::libjpeg
