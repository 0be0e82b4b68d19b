// Prints a picture's size, reading no further than its header:
//   probe < photo.jpg

#include <sluice/decoder.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <span>

namespace {

class Probe : public sluice::Sink {
 public:
  sluice::Flow OnMetadata(const sluice::Metadata& metadata) override {
    has_profile_ |= metadata.kind == sluice::MetadataKind::kIccProfile;
    return sluice::Flow::kContinue;
  }

  sluice::Flow OnHeader(const sluice::ImageInfo& info,
                        sluice::Request& request) override {
    std::printf("%u x %u, orientation %d, %s\n", info.width, info.height,
                static_cast<int>(info.orientation),
                has_profile_ ? "colour profile" : "no colour profile");
    request.want = sluice::Want::kNothing;
    return sluice::Flow::kContinue;
  }

 private:
  bool has_profile_ = false;
};

}  // namespace

int main() {
  Probe probe;
  sluice::Decoder decoder({}, probe);
  sluice::Status status;
  std::array<uint8_t, 512> chunk = {};
  while (!decoder.done()) {
    const size_t size = std::fread(chunk.data(), 1, chunk.size(), stdin);
    status = size == 0 ? decoder.Finish()
                       : decoder.Push(std::span(chunk).first(size));
  }
  if (!status.ok()) std::fprintf(stderr, "%s\n", status.ToString().c_str());
  return status.ok() ? 0 : 1;
}
