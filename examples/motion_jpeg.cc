// Plays a Motion JPEG stream of any length, and writes each sound frame as PPM:
//   curl -s http://camera/stream | motion_jpeg | ffplay -f ppm_pipe -

#include <sluice/decoder.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <span>
#include <vector>

namespace {

class FrameWriter : public sluice::Sink {
 public:
  sluice::Flow OnHeader(const sluice::ImageInfo& /*info*/,
                        sluice::Request& request) override {
    request.format = sluice::PixelFormat::kRgb8;
    return sluice::Flow::kContinue;
  }

  sluice::Flow OnRows(const sluice::Rows& rows) override {
    width_ = rows.width;
    height_ = rows.first + rows.count;
    for (uint32_t i = 0; i < rows.count; ++i)
      pixels_.insert(pixels_.end(), rows.row(i).begin(), rows.row(i).end());
    return sluice::Flow::kContinue;
  }

  sluice::Flow OnPictureEnd(const sluice::PictureEnd& end) override {
    if (end.damaged) {
      std::fprintf(stderr, "frame %u is damaged, and is dropped\n", end.index);
    } else {
      std::printf("P6\n%u %u\n255\n", width_, height_);
      std::fwrite(pixels_.data(), 1, pixels_.size(), stdout);
    }
    pixels_.clear();
    const bool written = std::fflush(stdout) == 0 && std::ferror(stdout) == 0;
    return written ? sluice::Flow::kContinue : sluice::Flow::kCancel;
  }

 private:
  uint32_t width_ = 0;
  uint32_t height_ = 0;
  std::vector<uint8_t> pixels_;
};

}  // namespace

int main() {
  FrameWriter writer;
  // The limits hold for each frame.
  sluice::Decoder decoder(
      {.limits = {.max_pixels = 1 << 24, .max_input = 1 << 24},
       .all_pages = true},
      writer);
  sluice::Status status;
  std::array<uint8_t, 4096> chunk = {};
  while (!decoder.done()) {
    // Unlike fread, this does not hold a frame back until the next one comes.
    const ssize_t size = read(STDIN_FILENO, chunk.data(), chunk.size());
    if (size < 0) {
      std::perror("cannot read");
      return 1;
    }
    status =
        size == 0
            ? decoder.Finish()
            : decoder.Push(std::span(chunk).first(static_cast<size_t>(size)));
  }
  if (!status.ok()) std::fprintf(stderr, "%s\n", status.ToString().c_str());
  return status.ok() ? 0 : 1;
}
