// Decodes what a browser would show, upright and at a quarter of its size, into
// the program's own buffer:
//   shrink < photo.jpg > small.ppm

#include <sluice/decoder.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <span>
#include <vector>

namespace {

class Canvas : public sluice::Sink {
 public:
  sluice::Flow OnHeader(const sluice::ImageInfo& info,
                        sluice::Request& request) override {
    // A buffer cannot be sized for a height that only a DNL segment will give.
    if (info.height == 0) return sluice::Flow::kCancel;
    request.format = sluice::PixelFormat::kRgb8;
    request.scale = sluice::Scale::kQuarter;
    request.orient = true;
    size_ = sluice::OutputSize(info, request);
    pixels_.resize(sluice::OutputRowBytes(info, request) * size_.height);
    request.buffer = pixels_;
    return sluice::Flow::kContinue;
  }

  // The buffer was laid out for a height that proves too large.
  sluice::Flow OnHeight(uint32_t /*height*/) override {
    return sluice::Flow::kCancel;
  }

  bool WritePpm(std::FILE* file) const {
    std::fprintf(file, "P6\n%u %u\n255\n", size_.width, size_.height);
    return std::fwrite(pixels_.data(), pixels_.size(), 1, file) == 1 &&
           std::fflush(file) == 0;
  }

 private:
  sluice::Size size_;
  std::vector<uint8_t> pixels_;
};

}  // namespace

int main() {
  Canvas canvas;
  sluice::Decoder decoder({.features = sluice::FeatureSet::Web()}, canvas);
  sluice::Status status;
  std::array<uint8_t, 4096> chunk = {};
  while (!decoder.done()) {
    const size_t size = std::fread(chunk.data(), 1, chunk.size(), stdin);
    status = size == 0 ? decoder.Finish()
                       : decoder.Push(std::span(chunk).first(size));
  }
  if (!status.ok()) std::fprintf(stderr, "%s\n", status.ToString().c_str());
  if (decoder.summary().damaged) {
    std::fputs("damaged: some pixels are made up\n", stderr);
  }
  return status.ok() && canvas.WritePpm(stdout) ? 0 : 1;
}
