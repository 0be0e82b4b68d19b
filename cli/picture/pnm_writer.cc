#include <bit>
#include <utility>

#include "cli/picture/picture_writer.h"
#include "report/text.h"

namespace sluice::cli {
namespace {

class PnmWriter final : public PictureWriter {
 public:
  PnmWriter(const Picture& picture, OutputStream& stream)
      : picture_(picture),
        row_bytes_(picture.layout.RowBytes(picture.size.width)),
        stream_(stream) {
    stream_.Write(Header(picture_.size.height));
    header_size_ = stream_.size();
  }

  void Write(std::span<const uint8_t> rows) override {
    if (picture_.layout.bits < 16 || std::endian::native == std::endian::big) {
      stream_.Write(report::AsText(rows));
      return;
    }
    for (; !rows.empty(); rows = rows.subspan(row_bytes_)) {
      swapped_ = report::AsText(rows.first(row_bytes_));
      for (size_t i = 0; i + 1 < swapped_.size(); i += 2) {
        std::swap(swapped_[i], swapped_[i + 1]);
      }
      stream_.Write(swapped_);
    }
  }

  void Finish() override {
    while (stream_.size() < EndOfRows(picture_.size.height) &&
           !stream_.error()) {
      stream_.Write(std::string(row_bytes_, '\0'));
    }
  }

  void FinishShorter(uint32_t height) override {
    stream_.Revise(Header(height), header_size_, EndOfRows(height));
  }

 private:
  std::string Header(uint32_t height) const {
    const std::string size = report::Join(std::to_string(picture_.size.width),
                                          " ", std::to_string(height), "\n");
    if (picture_.layout.bits == 1) return "P4\n" + size;
    return report::Join(picture_.layout.channels == 1 ? "P5\n" : "P6\n", size,
                        std::to_string((1 << picture_.precision) - 1), "\n");
  }

  uint64_t EndOfRows(uint64_t count) const {
    return header_size_ + count * row_bytes_;
  }

  Picture picture_;
  size_t row_bytes_;
  OutputStream& stream_;
  uint64_t header_size_ = 0;
  std::string swapped_;
};

}  // namespace

std::unique_ptr<PictureWriter> MakePnmWriter(const Picture& picture,
                                             OutputStream& stream) {
  return std::make_unique<PnmWriter>(picture, stream);
}

}  // namespace sluice::cli
