#include "bench/support/decoders.h"

#include <malloc.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <exception>

// After <cstdio>, which it needs.
#include <jpeglib.h>

namespace sluice::bench {
namespace {

class RgbaSink final : public Sink {
 public:
  RgbaSink(const Workload& workload, File* rgba)
      : workload_(workload), rgba_(rgba) {}

  Flow OnHeader(const ImageInfo& info, Request& request) override {
    pixels_ = uint64_t{info.width} * info.height;
    request.scale = workload_.scale;
    request.format = workload_.alpha ? PixelFormat::kRgba8 : PixelFormat::kRgb8;
    request.fancy_upsampling = workload_.fancy_upsampling;
    if (rgba_ != nullptr) {
      rgba_->resize(OutputRowBytes(info, request) *
                    OutputSize(info, request).height);
      request.buffer = *rgba_;
    }
    return Flow::kContinue;
  }

  Flow OnRows(const Rows& /*rows*/) override {
    return workload_.pauses ? Flow::kPause : Flow::kContinue;
  }

  uint64_t pixels() const { return pixels_; }

 private:
  Workload workload_;
  File* rgba_;
  uint64_t pixels_ = 0;
};

struct TurboError : std::exception {};

size_t HeapInUse() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

void ReadRows(jpeg_decompress_struct& info, File* rgba) {
  constexpr size_t kBatch = 16;
  const size_t stride = size_t{info.output_width} * info.output_components;
  File scratch(rgba == nullptr ? kBatch * stride : 0);
  if (rgba != nullptr) rgba->resize(stride * info.output_height);
  while (info.output_scanline < info.output_height) {
    uint8_t* first = rgba != nullptr ? &(*rgba)[info.output_scanline * stride]
                                     : scratch.data();
    const size_t count =
        std::min<size_t>(kBatch, info.output_height - info.output_scanline);
    std::array<JSAMPROW, kBatch> rows = {};
    for (size_t i = 0; i < count; ++i) rows[i] = first + i * stride;
    jpeg_read_scanlines(&info, rows.data(), count);
  }
}

}  // namespace

Outcome DecodeWithSluice(std::span<const uint8_t> file,
                         const Workload& workload, File* rgba) {
  RgbaSink sink(workload, rgba);
  Decoder decoder({.max_cpu_level = workload.cpu_level}, sink);
  const size_t step = workload.chunk != 0 ? workload.chunk : file.size();
  for (size_t at = 0; at < file.size(); at += decoder.taken()) {
    if (!decoder.Push(file.subspan(at, std::min(step, file.size() - at))).ok())
      break;
  }
  Status status = decoder.Finish();
  while (decoder.paused()) status = decoder.Resume();
  return {status, decoder.summary(), sink.pixels()};
}

Outcome DecodeWithTurbo(std::span<const uint8_t> file, const Workload& workload,
                        File* rgba) {
  jpeg_decompress_struct info;
  jpeg_error_mgr errors;
  info.err = jpeg_std_error(&errors);
  errors.error_exit = [](j_common_ptr) { throw TurboError(); };
  errors.output_message = [](j_common_ptr) {};
  jpeg_create_decompress(&info);
  Outcome outcome;
  const size_t heap_before = rgba == nullptr ? HeapInUse() : 0;
  try {
    jpeg_mem_src(&info, file.data(), file.size());
    jpeg_read_header(&info, TRUE);
    info.out_color_space = workload.alpha ? JCS_EXT_RGBA : JCS_RGB;
    info.scale_num = Eighths(workload.scale);
    info.scale_denom = 8;
    info.do_fancy_upsampling = workload.fancy_upsampling ? TRUE : FALSE;
    jpeg_start_decompress(&info);
    if (rgba == nullptr) {
      outcome.summary.peak_memory = HeapInUse() - heap_before;
    }
    ReadRows(info, rgba);
    jpeg_finish_decompress(&info);
  } catch (const TurboError&) {
    outcome.status = {StatusKind::kInvalid, Code::kUnknownFormat, 0};
  }
  jpeg_destroy_decompress(&info);
  return outcome;
}

}  // namespace sluice::bench
