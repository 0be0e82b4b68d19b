#include "rewrite/pixel/compressor.h"

#include <algorithm>
#include <span>
#include <utility>

namespace sluice::rewrite {
namespace {

// Each sample of `out` is the mean of `box` samples of `lines`.
void AverageBoxes(Bytes lines, size_t stride, Size box,
                  std::span<uint8_t> out) {
  const uint32_t count = box.width * box.height;
  for (size_t x = 0; x < out.size(); ++x) {
    uint32_t sum = count / 2;
    for (size_t y = 0; y < box.height; ++y) {
      for (const uint8_t sample :
           lines.subspan(y * stride + x * box.width, box.width))
        sum += sample;
    }
    out[x] = static_cast<uint8_t>(sum / count);
  }
}

}  // namespace

Status Compressor::Open(Budget& budget) {
  const Frame& frame = setup_.frame;
  stride_ = kBlockSide * frame.McusAcross() * frame.max_horizontal;
  next_line_ = top_padding_ = frame.height - setup_.picture.height;
  for (size_t i = 0; i < frame.component_count; ++i) {
    Component& component = components_[i];
    SLUICE_RETURN_IF_ERROR(
        component.samples.Allocate(budget, stride_ * imcu_height()));
    std::ranges::transform(setup_.quantizers[i], component.reciprocals.begin(),
                           ReciprocalOf);
  }
  SLUICE_RETURN_IF_ERROR(downsampled_.Allocate(budget, stride_ * kBlockSide));
  return blocks_.Allocate(budget, stride_ * kBlockSide);
}

Status Compressor::AddRow(Bytes row) {
  Split(row);
  while (top_padding_ > 0) CopyLine(next_line_, --top_padding_);
  return ++next_line_ == imcu_height() ? CompressImcuRow() : Ok();
}

Status Compressor::Finish() {
  if (next_line_ == 0) return Ok();
  for (uint32_t y = next_line_; y < imcu_height(); ++y) CopyLine(y - 1, y);
  return CompressImcuRow();
}

void Compressor::Split(Bytes row) {
  const size_t count = setup_.frame.component_count;
  const size_t width = setup_.picture.width;
  const size_t left = setup_.frame.width - width;
  const auto inside = [&](size_t component) {
    return Line(component, next_line_).subspan(left, width);
  };
  if (setup_.from_rgb) {
    kernels_->rgb_to_ycbcr(row, inside(0), inside(1), inside(2));
  } else if (count == 3) {
    kernels_->split(row, inside(0), inside(1), inside(2));
  } else if (count == 1) {
    CopyTo(row, inside(0));
  } else {
    for (size_t i = 0; i < count; ++i) {
      const std::span<uint8_t> samples = inside(i);
      for (size_t x = 0; x < width; ++x) samples[x] = row[x * count + i];
    }
  }
  for (size_t i = 0; i < count; ++i) {
    const std::span<uint8_t> line = Line(i, next_line_);
    std::ranges::fill(line.first(left), inside(i).front());
    std::ranges::fill(line.subspan(left + width), inside(i).back());
  }
}

void Compressor::CopyLine(uint32_t from, uint32_t to) {
  for (size_t i = 0; i < setup_.frame.component_count; ++i)
    CopyTo(Line(i, from), Line(i, to));
}

Status Compressor::CompressImcuRow() {
  const Frame& frame = setup_.frame;
  const uint32_t imcu_row = imcu_row_++;
  next_line_ = 0;
  for (uint8_t i = 0; i < frame.component_count; ++i) {
    const std::span<int16_t> blocks =
        blocks_.span().first(frame.BlocksAcross(i) * kBlockSize);
    const uint32_t rows = frame.components[i].vertical;
    for (uint32_t y = 0; y < rows && imcu_row * rows + y < frame.BlocksDown(i);
         ++y) {
      kernels_->fdct(Downsample(i, y), stride_, components_[i].reciprocals,
                     blocks);
      SLUICE_RETURN_IF_ERROR(
          next_->AddBlocks({.component = i,
                            .block_row = imcu_row * rows + y,
                            .coefficients = blocks,
                            .quantizers = setup_.quantizers[i]}));
    }
  }
  return Ok();
}

// Returns the eight lines of one of the iMCU row's rows of blocks.
Bytes Compressor::Downsample(size_t component, uint32_t block_row) {
  const Frame& frame = setup_.frame;
  const ComponentInfo& sampling = frame.components[component];
  const Size box = {uint32_t{frame.max_horizontal} / sampling.horizontal,
                    uint32_t{frame.max_vertical} / sampling.vertical};
  const Bytes lines = components_[component].samples.span().subspan(
      kBlockSide * block_row * box.height * stride_);
  if (box == Size{1, 1}) return lines;
  for (size_t y = 0; y < kBlockSide; ++y) {
    const Bytes upper = lines.subspan(y * box.height * stride_);
    const std::span<uint8_t> out =
        downsampled_.span().subspan(y * stride_, stride_ / box.width);
    if (box.width == 2 && box.height <= 2) {
      kernels_->downsample(upper, upper.subspan((box.height - 1) * stride_),
                           out);
    } else {
      AverageBoxes(upper, stride_, box, out);
    }
  }
  return downsampled_.span();
}

}  // namespace sluice::rewrite
