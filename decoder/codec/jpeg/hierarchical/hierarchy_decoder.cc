// A hierarchical stream sends a small picture first, and then differential
// frames that correct it, usually after doubling its size. Each component keeps
// a reference plane: the sum of its frames so far.
//
// A frame is decoded by the ordinary frame decoders, to planes, with this class
// as their RasterSink. WritePlaneRow adds each row to the expanded reference,
// and the sums become the next reference. No row reaches the real sink until
// Finish, which clamps the references, stretches them if frames are missing,
// and passes them through an ImcuRowAssembler.

#include "decoder/codec/jpeg/hierarchical/hierarchy_decoder.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "decoder/codec/jpeg/hierarchical/reference_plane.h"
#include "decoder/codec/jpeg/imcu_row_assembler.h"
#include "decoder/codec/jpeg/scan_header.h"
#include "decoder/codec/jpeg/work_costs.h"

namespace sluice::jpeg {
namespace {

class HierarchyDecoder final : public Hierarchy, private RasterSink {
 public:
  HierarchyDecoder(Context& context, FrameHeader& header, const FramePlan& plan)
      : context_(context),
        budget_(context.budget()),
        header_(header),
        plan_(plan),
        makes_samples_(plan.demand.want == Want::kPixels ||
                       plan.demand.want == Want::kPlanes) {}

  Pacer& pacer() { return context_.pacer(); }

  Status Init() { return layers_.Allocate(budget_, header_.component_count); }

  Result<FramePlan> BeginFrame(const FrameHeader& frame,
                               Expansion expansion) override {
    if (frame.precision != header_.precision) {
      return Invalid(Code::kBadHierarchy, frame.marker_offset,
                     {"the frame's precision is not that of the DHP segment"});
    }
    if (frame.width > header_.width ||
        (header_.height != 0 && frame.height > header_.height)) {
      return Invalid(Code::kBadHierarchy, frame.marker_offset,
                     {"the frame is larger than the DHP segment allows"});
    }
    SLUICE_RETURN_IF_ERROR(plan_.AdmitSize(budget_, frame.width, frame.height));
    ComponentSet taken;
    for (size_t c = 0; c < frame.component_count; ++c) {
      SLUICE_RETURN_IF_ERROR(MatchLayer(frame, c, expansion, taken));
    }
    frame_ = &frame;
    expansion_ = expansion;

    for (size_t c = 0; c < frame.component_count; ++c) {
      Layer& layer = layers_[layer_of_[c]];
      layer.size = {frame.SampleColumns(c), frame.SampleRows(c, frame.height)};
      layer.next.Init(layer.size, layers_.size());
    }
    return FramePlan{
        .sink = this,
        .demand = {.want = makes_samples_ ? Want::kPlanes : plan_.demand.want},
        .whole_picture = plan_.whole_picture,
        .contiguous = plan_.contiguous,
        .may_smooth = false};
  }

  void EndFrame() override {
    for (size_t c = 0; c < frame_->component_count; ++c) {
      Layer& layer = layers_[layer_of_[c]];
      layer.reference = std::exchange(layer.next, {});
    }
    tallest_ = std::max(tallest_, frame_->height);
    frame_ = nullptr;
  }

  bool full_size() const override {
    for (size_t c = 0; c < layers_.size(); ++c) {
      const Size size = layers_[c].size;
      if (size.width != header_.SampleColumns(c) ||
          (header_.height != 0 && size.height != 0 &&
           size.height != header_.SampleRows(c, header_.height))) {
        return false;
      }
    }
    return true;
  }

  Task<Status> Finish() override {
    if (header_.height == 0 && tallest_ != 0) {
      SLUICE_RETURN_IF_ERROR(plan_.AdmitSize(budget_, header_.width, tallest_));
      header_.height = tallest_;
      SLUICE_RETURN_IF_ERROR(plan_.sink->SetHeight(tallest_));
    }
    // Damage in any frame spreads through all that follow.
    if (damaged_) {
      SLUICE_RETURN_IF_ERROR(plan_.sink->MarkDamaged(0, header_.height));
    }
    if (!makes_samples_) return Ok();
    return header_.has_wide_samples() ? Deliver<uint16_t>()
                                      : Deliver<uint8_t>();
  }

 private:
  struct Layer {
    // This is the size after the latest frame begun. It is zero before the
    // first, or if not known.
    Size size;
    ReferencePlane reference;
    ReferencePlane next;
  };

  Status MatchLayer(const FrameHeader& frame, size_t c, Expansion expansion,
                    ComponentSet& taken) {
    const uint8_t id = frame.component_table[c].id;
    const std::optional<uint8_t> index = header_.FindComponent(id, taken);
    if (!index) {
      return Invalid(Code::kBadHierarchy, frame.marker_offset,
                     {"the DHP segment has no component {}", id});
    }
    taken[*index] = true;
    layer_of_[c] = *index;
    if (!frame.differential) return Ok();
    const Size size = layers_[*index].size;
    if (size.width == 0) {
      return Invalid(
          Code::kBadHierarchy, frame.marker_offset,
          {"a differential frame has no reference for component {}", id});
    }
    const auto fits = [](uint32_t reference, uint32_t wanted, bool doubled) {
      return reference == 0 || wanted == 0 ||
             reference == CeilDiv(wanted, doubled ? 2U : 1U);
    };
    if (fits(size.width, frame.SampleColumns(c), expansion.across) &&
        fits(size.height, frame.SampleRows(c, frame.height), expansion.down)) {
      return Ok();
    }
    return context_.Deviation(
        Code::kBadHierarchy, frame.marker_offset,
        {"the reference for component {} is not of the frame's size", id});
  }

  int32_t Largest() const { return (1 << header_.precision) - 1; }
  // References are kept with this added, so that sums on either side of the
  // range keep their order. For 8 bits it is 32640, so -1 is kept as 32639 and
  // not as 65535.
  int32_t Bias() const { return (0xFFFF - Largest()) / 2; }

  // J.2.1: sums are modulo 2^16. They are clamped only when delivered.
  Status WritePlaneRow(uint8_t component, uint32_t width,
                       Bytes samples) override {
    SLUICE_RETURN_IF_ERROR(budget_.ChargeWork(kWorkPerSample * width));
    Layer& layer = layers_[layer_of_[component]];
    SLUICE_ASSIGN_OR_RETURN(const std::span<uint16_t> row,
                            layer.next.AddRow(budget_));
    if (frame_->differential) {
      layer.reference.ExpandRow(expansion_, layer.next.height() - 1, row);
    } else {
      std::ranges::fill(row, static_cast<uint16_t>(Bias()));
    }
    const bool wide = frame_->has_wide_samples();
    for (size_t x = 0; x < row.size(); ++x) {
      const uint16_t term = wide ? std::bit_cast<uint16_t>(std::array{
                                       samples[2 * x], samples[2 * x + 1]})
                                 : samples[x];
      row[x] = static_cast<uint16_t>(row[x] + term);
    }
    return Ok();
  }

  Status MarkDamaged(uint32_t /*first*/, uint32_t /*count*/) override {
    damaged_ = true;
    return Ok();
  }

  Status SetHeight(uint32_t height) override {
    for (size_t c = 0; c < frame_->component_count; ++c) {
      layers_[layer_of_[c]].size.height = frame_->SampleRows(c, height);
    }
    return Ok();
  }
  Status WriteRow(PlanarRow<uint8_t> /*row*/) override { return Unavailable(); }
  Status WriteRow(PlanarRow<uint16_t> /*row*/) override {
    return Unavailable();
  }

  template <typename Sample>
  Task<Status> Deliver() {
    ImcuRowAssembler<Sample> assembler(context_, header_, plan_);
    SLUICE_CO_RETURN_IF_ERROR(assembler.Init());
    while (assembler.imcu_rows_done() <
           CeilDiv(header_.height, header_.imcu_height())) {
      for (size_t c = 0; c < layers_.size(); ++c) {
        if (assembler.Needs(c))
          SLUICE_CO_RETURN_IF_ERROR(FillImcuRow(assembler, c));
      }
      SLUICE_CO_RETURN_IF_ERROR(
          co_await assembler.EndImcuRow(Rendering::kFinal));
    }
    co_return co_await assembler.Finish();
  }

  template <typename Sample>
  Status FillImcuRow(ImcuRowAssembler<Sample>& assembler, size_t c) {
    ReferencePlane& plane = layers_[c].reference;
    const uint32_t lines = header_.component_table[c].vertical;
    const uint32_t width = header_.SampleColumns(c);
    const uint32_t height = header_.SampleRows(c, header_.height);
    for (uint32_t y = 0; y < lines; ++y) {
      const std::span<Sample> row =
          assembler.NextImcuRow(c).subspan(y * assembler.stride(c), width);
      if (plane.height() == 0) {
        std::ranges::fill(row,
                          static_cast<Sample>(1 << (header_.precision - 1)));
      } else {
        plane.StretchRow(
            std::min(assembler.imcu_rows_done() * lines + y, height - 1),
            height, Bias(), Largest(), row);
      }
    }
    return budget_.ChargeWork(kWorkPerMcuRow + uint64_t{width} * lines / 2);
  }

  Context& context_;
  Budget& budget_;
  FrameHeader& header_;
  const FramePlan& plan_;
  bool makes_samples_;
  Buffer<Layer> layers_;
  uint32_t tallest_ = 0;
  bool damaged_ = false;

  const FrameHeader* frame_ = nullptr;
  Expansion expansion_;
  std::array<uint8_t, kMaxComponents> layer_of_ = {};
};

}  // namespace

Result<Owned<Hierarchy>> MakeHierarchyDecoder(Context& context,
                                              FrameHeader& header,
                                              const FramePlan& plan) {
  SLUICE_ASSIGN_OR_RETURN(
      Owned<HierarchyDecoder> hierarchy,
      MakeOwned<HierarchyDecoder>(context.budget(), context, header, plan));
  SLUICE_RETURN_IF_ERROR(hierarchy->Init());
  return hierarchy;
}

}  // namespace sluice::jpeg
