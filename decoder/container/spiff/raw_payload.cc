// Uncompressed data: interleaved samples, most significant bit first, with each
// row padded to a whole byte.

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include "decoder/base/gatherer.h"
#include "decoder/container/spiff/payload.h"
#include "decoder/container/spiff/row_shifter.h"
#include "decoder/output/output.h"

namespace sluice::spiff {
namespace {

// `planes` holds the row of each component in turn.
template <typename Sample>
void Deinterleave(Bytes row, size_t components, int bits,
                  std::span<Sample> planes) {
  const size_t width = planes.size() / components;
  if (bits == 8) {
    for (size_t c = 0; c < components; ++c) {
      const std::span<Sample> plane = planes.subspan(c * width, width);
      for (size_t x = 0; x < width; ++x) plane[x] = row[x * components + c];
    }
    return;
  }
  uint32_t window = 0;
  int held = 0;
  size_t next = 0;
  for (size_t x = 0; x < width; ++x) {
    for (size_t c = 0; c < components; ++c) {
      for (; held < bits; held += 8) window = window << 8 | row[next++];
      held -= bits;
      planes[c * width + x] =
          static_cast<Sample>(window >> held & ((1U << bits) - 1));
    }
  }
}

// The bits of a row's last byte that belong to no sample.
uint8_t PaddingMask(const ImageHeader& picture) {
  const uint32_t used =
      picture.width % 8 * picture.components * picture.bits % 8;
  return used == 0 ? 0 : 0xFF >> used;
}

template <typename Sample>
class RawPayload final : public Payload {
 public:
  RawPayload(Context& context, const PayloadPlan& plan, Owned<Output> output)
      : context_(context),
        plan_(plan),
        output_(std::move(output)),
        row_size_(RawRowSize(plan.picture)),
        padding_mask_(PaddingMask(plan.picture)) {}

  Status Init() {
    if (!makes_samples()) return Ok();
    const ImageHeader& picture = plan_.picture;
    Budget& budget = context_.budget();
    SLUICE_RETURN_IF_ERROR(row_.Expect(budget, row_size_, plan_.offset));
    SLUICE_RETURN_IF_ERROR(samples_.AllocateUninitialized(
        budget, CheckedSize(picture.width) * picture.components));
    SLUICE_RETURN_IF_ERROR(planes_.Allocate(budget, picture.components));
    for (size_t c = 0; c < planes_.size(); ++c) {
      planes_[c] = samples_.span().subspan(c * picture.width, picture.width);
    }
    if (output_->demand().want != Want::kPixels) return Ok();
    for (size_t c = 0; c < std::min(planes_.size(), shifters_.size()); ++c) {
      SLUICE_RETURN_IF_ERROR(shifters_[c].Init(
          context_, picture.width, picture.registration[c].value_or(Siting{})));
    }
    return Ok();
  }

  Status Push(ByteReader input) override {
    while (!end_offset_ && TakeRow(input)) {
      SLUICE_RETURN_IF_ERROR(CheckPadding());
      SLUICE_RETURN_IF_ERROR(WriteStoredRow());
      if (++rows_ == plan_.picture.height) return End(row_offset());
      if (makes_samples()) {
        SLUICE_RETURN_IF_ERROR(
            row_.Expect(context_.budget(), row_size_, row_offset()));
      }
    }
    return Ok();
  }

  Status Finish(uint64_t end_offset) override {
    if (end_offset_) return Ok();
    const uint32_t height = plan_.picture.height;
    SLUICE_RETURN_IF_ERROR(context_.Damage(
        Code::kTruncated, end_offset,
        {"the image data ends after {} of {} rows", rows_, height}));
    SLUICE_RETURN_IF_ERROR(output_->MarkDamaged(rows_, height - rows_));
    // The output stage makes up pixels, but not planes.
    if (output_->demand().want == Want::kPlanes) {
      std::ranges::fill(samples_,
                        static_cast<Sample>(1U << (plan_.picture.bits - 1)));
      for (; rows_ < height; ++rows_) SLUICE_RETURN_IF_ERROR(WritePlanes());
    }
    return End(end_offset);
  }

  std::optional<uint64_t> end_offset() const override { return end_offset_; }

 private:
  bool makes_samples() const {
    const Want want = output_->demand().want;
    return want == Want::kPixels || want == Want::kPlanes;
  }

  uint64_t row_offset() const { return plan_.offset + rows_ * row_size_; }

  // True once the current row is complete.
  bool TakeRow(ByteReader& input) {
    const uint64_t row_end = row_offset() + row_size_;
    ByteReader part =
        input.Split(std::min<uint64_t>(input.size(), row_end - input.offset()));
    if (!part.empty()) last_byte_ = part.rest().back();
    return makes_samples() ? row_.Fill(part) : input.offset() == row_end;
  }

  // Warns of the first such row only: a writer with this fault has it in all.
  Status CheckPadding() {
    if ((last_byte_ & padding_mask_) == 0) return Ok();
    padding_mask_ = 0;
    return context_.Deviation(
        Code::kSpiffRowPadding, row_offset() + row_size_ - 1,
        {"row {} of the uncompressed data is not padded with zero bits",
         rows_});
  }

  Status WriteStoredRow() {
    context_.budget().MarkPosition(row_offset());
    if (!makes_samples()) return Ok();
    const Bytes row = row_.reader().rest();
    if (planes_.size() == 1 && plan_.picture.bits == 1)
      return output_->WriteBits(row);
    Deinterleave(row, planes_.size(), plan_.picture.bits, samples_.span());
    if (output_->demand().want == Want::kPlanes) return WritePlanes();
    const size_t width = plan_.picture.width;
    for (size_t c = 0; c < std::min(planes_.size(), shifters_.size()); ++c) {
      SLUICE_RETURN_IF_ERROR(
          context_.budget().ChargeWork(shifters_[c].WorkPerRow()));
      shifters_[c].Shift(rows_, samples_.span().subspan(c * width, width));
    }
    return output_->WriteRow(PlanarRow<Sample>(planes_.span()));
  }

  Status WritePlanes() {
    constexpr uint64_t kWorkPerPlaneRow = 10;
    SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(
        samples_.size() / 8 + planes_.size() * kWorkPerPlaneRow));
    for (size_t c = 0; c < planes_.size(); ++c) {
      SLUICE_RETURN_IF_ERROR(output_->WritePlaneRow(
          static_cast<uint8_t>(c), plan_.picture.width, AsBytes(planes_[c])));
    }
    return Ok();
  }

  Status End(uint64_t offset) {
    end_offset_ = offset;
    SLUICE_RETURN_IF_ERROR(output_->End());
    return ReportImageData(context_, plan_, offset);
  }

  Context& context_;
  PayloadPlan plan_;
  Owned<Output> output_;
  uint64_t row_size_;
  uint8_t padding_mask_;
  uint8_t last_byte_ = 0;
  uint32_t rows_ = 0;
  std::optional<uint64_t> end_offset_;
  Gatherer row_;
  Buffer<Sample> samples_;
  Buffer<std::span<const Sample>> planes_;
  std::array<RowShifter<Sample>, 4> shifters_;
};

template <typename Sample>
Result<Owned<Payload>> MakeRawPayload(Context& context, const PayloadPlan& plan,
                                      Owned<Output> output) {
  SLUICE_ASSIGN_OR_RETURN(
      Owned<RawPayload<Sample>> payload,
      MakeOwned<RawPayload<Sample>>(context.budget(), context, plan,
                                    std::move(output)));
  SLUICE_RETURN_IF_ERROR(payload->Init());
  return Owned<Payload>(std::move(payload));
}

}  // namespace

Result<Owned<Payload>> OpenRawPayload(Context& context,
                                      const PayloadPlan& plan) {
  SLUICE_RETURN_IF_ERROR(context.Require(Feature::kUncompressed, plan.offset));
  SLUICE_ASSIGN_OR_RETURN(
      const ImageInfo info,
      DescribeAsDeclared(plan.picture, Coding::kUncompressed));
  SLUICE_ASSIGN_OR_RETURN(Owned<Output> output,
                          Output::Begin(context, info, /*codec_scales=*/false));
  return info.precision > 8
             ? MakeRawPayload<uint16_t>(context, plan, std::move(output))
             : MakeRawPayload<uint8_t>(context, plan, std::move(output));
}

}  // namespace sluice::spiff
