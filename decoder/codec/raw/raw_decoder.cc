// Uncompressed rows all have the same size, so the offset alone tells where
// each ends. RawDecoder gathers one row at a time, and checks its padding.
// RowUnpacker splits the row into a plane for each component, shifts the planes
// if their samples lie off the pixels' centers (RowShifter), and writes them to
// the sink. Rows of one bit a pixel go to the sink as they are. When no samples
// are wanted, rows are only counted.

#include "decoder/codec/raw/raw_decoder.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include "decoder/base/gatherer.h"
#include "decoder/codec/headerless_codec.h"
#include "decoder/codec/raw/row_shifter.h"

namespace sluice::raw {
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
  // The low `held` bits of `window` are not yet used. With 12 bits a sample,
  // the bytes AB CD give 0xABC and hold the D; the byte EF then gives 0xDEF.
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

// Writes stored rows to the sink, as samples of one type.
template <typename Sample>
class RowUnpacker {
 public:
  RowUnpacker(Context& context, const StreamJob& job)
      : context_(context), job_(job) {}

  Status Init() {
    const size_t components = job_.setup.components;
    SLUICE_RETURN_IF_ERROR(samples_.AllocateUninitialized(
        context_.budget(), CheckedSize(width()) * components));
    SLUICE_RETURN_IF_ERROR(planes_.Allocate(context_.budget(), components));
    for (size_t c = 0; c < components; ++c) planes_[c] = Plane(c);
    if (job_.plan.demand.want != Want::kPixels) return Ok();
    for (size_t c = 0; c < std::min(components, shifters_.size()); ++c) {
      SLUICE_RETURN_IF_ERROR(shifters_[c].Init(
          context_, width(), job_.plan.siting[c].value_or(Siting{})));
    }
    return Ok();
  }

  Status Write(uint32_t y, Bytes row) {
    if (planes_.size() == 1 && job_.setup.precision == 1)
      return job_.plan.sink->WriteBits(row);
    Deinterleave(row, planes_.size(), job_.setup.precision, samples_.span());
    if (job_.plan.demand.want == Want::kPlanes) return WritePlanes();
    for (size_t c = 0; c < std::min(planes_.size(), shifters_.size()); ++c) {
      SLUICE_RETURN_IF_ERROR(
          context_.budget().ChargeWork(shifters_[c].WorkPerRow()));
      shifters_[c].Shift(y, Plane(c));
    }
    return job_.plan.sink->WriteRow(PlanarRow<Sample>(planes_.span()));
  }

  Status WriteGrayPlanes() {
    std::ranges::fill(samples_,
                      static_cast<Sample>(1U << (job_.setup.precision - 1)));
    return WritePlanes();
  }

 private:
  uint32_t width() const { return job_.setup.size.width; }
  std::span<Sample> Plane(size_t component) {
    return samples_.span().subspan(component * width(), width());
  }

  Status WritePlanes() {
    constexpr uint64_t kWorkPerPlaneRow = 10;
    SLUICE_RETURN_IF_ERROR(context_.budget().ChargeWork(
        samples_.size() / 8 + planes_.size() * kWorkPerPlaneRow));
    for (size_t c = 0; c < planes_.size(); ++c) {
      SLUICE_RETURN_IF_ERROR(job_.plan.sink->WritePlaneRow(
          static_cast<uint8_t>(c), width(), AsBytes(planes_[c])));
    }
    return Ok();
  }

  Context& context_;
  const StreamJob& job_;
  Buffer<Sample> samples_;
  Buffer<std::span<const Sample>> planes_;
  std::array<RowShifter<Sample>, 4> shifters_;
};

// Cuts the data into rows.
class RawDecoder {
 public:
  RawDecoder(Context& context, const StreamJob& job)
      : context_(context),
        job_(job),
        // The factors have 32, 8 and 8 bits, so the product fits.
        row_bits_(uint64_t{job.setup.size.width} * job.setup.components *
                  job.setup.precision),
        narrow_(context, job_),
        wide_(context, job_) {}

  Status Init() {
    if (!makes_samples()) return Ok();
    SLUICE_RETURN_IF_ERROR(ExpectRow());
    return is_wide() ? wide_.Init() : narrow_.Init();
  }

  Pacer& pacer() { return context_.pacer(); }

  Task<Status> Push(ByteReader input) {
    while (!end_offset_ && TakeRow(input) == Progress::kDone) {
      co_await pacer().Checkpoint();
      SLUICE_CO_RETURN_IF_ERROR(CheckPadding());
      context_.budget().MarkPosition(row_offset());
      if (makes_samples()) {
        const Bytes row = row_.reader().rest();
        SLUICE_CO_RETURN_IF_ERROR(is_wide() ? wide_.Write(rows_, row)
                                            : narrow_.Write(rows_, row));
      }
      if (++rows_ == job_.setup.size.height) end_offset_ = row_offset();
      if (makes_samples()) SLUICE_CO_RETURN_IF_ERROR(ExpectRow());
    }
    co_return Ok();
  }

  Task<Status> Finish(uint64_t end_offset) {
    const uint32_t height = job_.setup.size.height;
    SLUICE_CO_RETURN_IF_ERROR(context_.Damage(
        Code::kTruncated, end_offset,
        {"the image data ends after {} of {} rows", rows_, height}));
    SLUICE_CO_RETURN_IF_ERROR(
        job_.plan.sink->MarkDamaged(rows_, height - rows_));
    // The output stage fills in missing pixels, but not planes.
    for (; job_.plan.demand.want == Want::kPlanes && rows_ < height; ++rows_) {
      co_await pacer().Checkpoint();
      SLUICE_CO_RETURN_IF_ERROR(is_wide() ? wide_.WriteGrayPlanes()
                                          : narrow_.WriteGrayPlanes());
    }
    end_offset_ = end_offset;
    co_return Ok();
  }

  std::optional<uint64_t> end_offset() const { return end_offset_; }

 private:
  bool is_wide() const { return job_.setup.precision > 8; }
  bool makes_samples() const {
    const Want want = job_.plan.demand.want;
    return want == Want::kPixels || want == Want::kPlanes;
  }
  uint64_t row_size() const { return CeilDiv(row_bits_, 8); }
  uint64_t row_offset() const { return job_.setup.offset + rows_ * row_size(); }

  Status ExpectRow() {
    return row_.Expect(context_.budget(), row_size(), row_offset());
  }

  Progress TakeRow(ByteReader& input) {
    const uint64_t row_end = row_offset() + row_size();
    ByteReader part =
        input.Split(std::min<uint64_t>(input.size(), row_end - input.offset()));
    if (!part.empty()) last_byte_ = part.rest().back();
    const bool whole = makes_samples() ? row_.Fill(part) == Progress::kDone
                                       : input.offset() == row_end;
    return whole ? Progress::kDone : Progress::kNeedInput;
  }

  // Warns of the first such row only: a writer with this fault has it in all.
  Status CheckPadding() {
    const uint64_t used = row_bits_ % 8;
    // If 3 bits of the last byte are used, 0xFF >> 3 masks the 5 that pad it.
    if (used == 0 || (last_byte_ & 0xFF >> used) == 0) return Ok();
    const std::optional<Code> code =
        std::exchange(job_.setup.padding_fault, std::nullopt);
    if (!code) return Ok();
    return context_.Deviation(
        *code, row_offset() + row_size() - 1,
        {"row {} of the uncompressed data is not padded with zero bits",
         rows_});
  }

  Context& context_;
  StreamJob job_;
  uint64_t row_bits_;
  uint8_t last_byte_ = 0;
  uint32_t rows_ = 0;
  std::optional<uint64_t> end_offset_;
  Gatherer row_;
  RowUnpacker<uint8_t> narrow_;
  RowUnpacker<uint16_t> wide_;
};

}  // namespace

Result<Owned<Codec>> MakeCodec(Context& context, CodecClient& client) {
  return HeaderlessCodec<RawDecoder>::Make(context, client,
                                           Coding::kUncompressed);
}

}  // namespace sluice::raw
