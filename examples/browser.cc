// Decodes as a browser does. It learns the size first, then chooses a scale and
// RGBA or YUV planes, and paints in slices between which its event loop runs:
//   browser rgba 300 200 < photo.jpg > canvas.rgba
//   browser yuv 300 200 < photo.jpg > planes.yuv

#include <sluice/decoder.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string_view>
#include <vector>

namespace {

class ImageDecoder : private sluice::Sink {
 public:
  // Each of the three calls below returns after about a millisecond.
  ImageDecoder()
      : decoder_(
            {.features = sluice::FeatureSet::Web(), .work_per_call = 1'000'000},
            *this) {}

  // Takes what it can from the front of the bytes that have arrived.
  sluice::Status OnData(std::span<const uint8_t>& data) {
    const sluice::Status status = decoder_.Push(data);
    data = data.subspan(decoder_.taken());
    return status;
  }
  sluice::Status OnAllData() { return decoder_.Finish(); }
  sluice::Status OnIdle() { return decoder_.Resume(); }

  bool busy() const { return decoder_.paused(); }
  bool done() const { return decoder_.done(); }
  // Whether the size is known, and the decoder waits to hear what to paint.
  bool wants_layout() const { return info_.width != 0 && surfaces_.empty(); }

  sluice::Status SetLayout(sluice::Size box, bool yuv) {
    sluice::Request request = {.scale = sluice::SmallestScale(info_, box)};
    if (yuv && info_.color_space == sluice::ColorSpace::kYCbCr) {
      request.want = sluice::Want::kPlanes;
      for (size_t i = 0; i < 3; ++i) {
        request.planes[i].buffer =
            AddSurface(sluice::PlaneSize(info_, request, i), 1);
      }
    } else {
      request.buffer = AddSurface(sluice::OutputSize(info_, request), 4);
    }
    return decoder_.SetRequest(request);
  }

  // Stands for drawing the new rows on the screen.
  void Paint() {
    if (rows_ready_ == rows_painted_) return;
    std::fprintf(stderr, "painted rows %u to %u\n", rows_painted_,
                 rows_ready_ - 1);
    rows_painted_ = rows_ready_;
  }

  bool Save(std::FILE* file) const {
    for (const std::vector<uint8_t>& surface : surfaces_) {
      if (std::fwrite(surface.data(), surface.size(), 1, file) != 1)
        return false;
    }
    return std::fflush(file) == 0;
  }

 private:
  sluice::Flow OnHeader(const sluice::ImageInfo& info,
                        sluice::Request& /*request*/) override {
    info_ = info;
    // Browsers show no picture whose height only a DNL segment gives.
    return info.height != 0 ? sluice::Flow::kPause : sluice::Flow::kCancel;
  }

  sluice::Flow OnRows(const sluice::Rows& rows) override {
    constexpr uint32_t kRowsPerSlice = 64;
    rows_ready_ = rows.first + rows.count;
    return rows_ready_ - rows_painted_ < kRowsPerSlice ? sluice::Flow::kContinue
                                                       : sluice::Flow::kPause;
  }

  sluice::Flow OnPlaneRows(uint8_t component,
                           const sluice::Rows& rows) override {
    return component == 0 ? OnRows(rows) : sluice::Flow::kContinue;
  }

  std::span<uint8_t> AddSurface(sluice::Size size, size_t pixel_size) {
    std::fprintf(stderr, "surface of %u x %u\n", size.width, size.height);
    return surfaces_.emplace_back(pixel_size * size.width * size.height);
  }

  sluice::Decoder decoder_;
  sluice::ImageInfo info_;
  std::vector<std::vector<uint8_t>> surfaces_;
  uint32_t rows_ready_ = 0;
  uint32_t rows_painted_ = 0;
};

uint32_t Number(const char* text) {
  return static_cast<uint32_t>(std::strtoul(text, nullptr, 10));
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<const char*> words(argv, argv + argc);
  if (words.size() != 4) {
    std::fputs("usage: browser rgba|yuv WIDTH HEIGHT < photo.jpg\n", stderr);
    return 2;
  }
  const sluice::Size box = {Number(words[2]), Number(words[3])};
  const bool yuv = std::string_view(words[1]) == "yuv";

  ImageDecoder image;
  sluice::Status status;
  std::array<uint8_t, 16384> packet = {};
  std::span<const uint8_t> arrived;
  // Each turn is one task of the event loop.
  while (status.ok() && !image.done()) {
    if (image.wants_layout()) {
      status = image.SetLayout(box, yuv);
    } else if (image.busy()) {
      status = image.OnIdle();
    } else {
      if (arrived.empty()) {
        arrived = std::span(packet).first(
            std::fread(packet.data(), 1, packet.size(), stdin));
      }
      status = arrived.empty() ? image.OnAllData() : image.OnData(arrived);
    }
    image.Paint();
  }
  if (!status.ok()) std::fprintf(stderr, "%s\n", status.ToString().c_str());
  return status.ok() && image.Save(stdout) ? 0 : 1;
}
