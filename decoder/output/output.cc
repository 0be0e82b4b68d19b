#include "decoder/output/output.h"

#include <algorithm>
#include <utility>

#include "decoder/output/input_color.h"
#include "decoder/output/output_base.h"
#include "decoder/output/pixel_output.h"
#include "decoder/output/plane_output.h"
#include "decoder/output/request_check.h"

namespace sluice {
namespace {

template <typename T>
Result<Owned<Output>> Initialized(Result<Owned<T>> output,
                                  const ImageInfo& info,
                                  const Request& request) {
  if (!output.ok()) return output.status();
  SLUICE_RETURN_IF_ERROR((*output)->Init(info, request));
  return Owned<Output>(std::move(*output));
}

Result<Owned<Output>> MakeOutput(Context& context, ImageInfo info,
                                 const Request& request, bool codec_scales) {
  Budget& budget = context.budget();
  if (request.want == Want::kNothing) return Stopped();
  if (request.input_color) {
    SLUICE_RETURN_IF_ERROR(
        SetInputColor(*request.input_color, budget.position(), info));
  }
  SLUICE_RETURN_IF_ERROR(
      CheckRequest(info, request, codec_scales, budget.position()));

  Demand demand = {.want = request.want,
                   .components = info.component_count,
                   .fancy_upsampling = request.fancy_upsampling,
                   .block_smoothing = request.block_smoothing,
                   .isolate_region = request.isolate_region};
  if (request.want != Want::kPixels && request.want != Want::kPlanes) {
    return MakeOwned<OutputBase, Output>(budget, context, info, demand);
  }
  if (codec_scales) demand.scale = request.scale;
  if (request.want == Want::kPlanes) {
    return Initialized(MakeOwned<PlaneOutput>(budget, context, info, demand),
                       info, request);
  }
  return Initialized(
      MakeOwned<PixelOutput>(budget, context, info, request, demand), info,
      request);
}

}  // namespace

Task<Result<Owned<Output>>> Output::Begin(Context& context,
                                          const ImageInfo& info,
                                          bool codec_scales) {
  SLUICE_CHECK(info.width > 0 && info.component_count > 0);
  SLUICE_CHECK(info.precision >= 1 && info.precision <= 16);
  Budget& budget = context.budget();
  SLUICE_CO_RETURN_IF_ERROR(
      budget.AdmitPixels(CheckedSize(info.width) * std::max(info.height, 1U)));
  Request request;
  SLUICE_CO_RETURN_IF_ERROR(co_await context.AskForRequest(info, request));
  co_return MakeOutput(context, info, request, codec_scales);
}

}  // namespace sluice
