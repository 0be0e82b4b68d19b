#include "cli/picture/picture_writer.h"

#include <bit>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "rewrite/png/png_pixels.h"

namespace sluice::cli {
namespace {

class PnmFile final : public PictureWriter {
 public:
  explicit PnmFile(OutputStream& stream) : stream_(stream) {}

  Status Begin(const ImageInfo& info,
               const rewrite::PngColors& /*colors*/) override {
    info_ = info;
    stream_.Write(Header(info.height));
    return Ok();
  }

  Status Write(Bytes rows) override {
    if (info_.precision <= 8 || std::endian::native == std::endian::big) {
      stream_.Write(AsText(rows));
      return Ok();
    }
    swapped_ = AsText(rows);
    for (size_t i = 0; i + 1 < swapped_.size(); i += 2)
      std::swap(swapped_[i], swapped_[i + 1]);
    stream_.Write(swapped_);
    return Ok();
  }

  Status Finish(uint32_t height) override {
    if (height != info_.height)
      stream_.ReplaceHead(Header(info_.height).size(), Header(height));
    return Ok();
  }

 private:
  std::string Header(uint32_t height) const {
    const std::string size = absl::StrCat(info_.width, " ", height, "\n");
    if (rewrite::NarrowestFormat(info_) == PixelFormat::kBilevel)
      return "P4\n" + size;
    return absl::StrCat(rewrite::ShowsGray(info_) ? "P5\n" : "P6\n", size,
                        (1 << info_.precision) - 1, "\n");
  }

  OutputStream& stream_;
  ImageInfo info_;
  std::string swapped_;
};

// Passes what the PNG writer makes on to the stream, row by row.
class PngFile final : public PictureWriter, private rewrite::ByteWriter {
 public:
  PngFile(Budget& budget, OutputStream& stream)
      : budget_(budget), stream_(stream), png_(budget) {}

  Status Begin(const ImageInfo& info,
               const rewrite::PngColors& colors) override {
    row_bytes_ =
        LayoutOf(info, rewrite::NarrowestFormat(info)).RowBytes(info.width);
    return png_.Open(info, colors);
  }

  Status Write(Bytes rows) override {
    for (; !rows.empty(); rows = rows.subspan(row_bytes_)) {
      SLUICE_RETURN_IF_ERROR(png_.AddRow(rows.first(row_bytes_)));
      png_.Drain(*this);
    }
    return Ok();
  }

  Status Finish(uint32_t height) override {
    const bool shorter = height != png_.height();
    SLUICE_RETURN_IF_ERROR(png_.SetHeight(height));
    SLUICE_RETURN_IF_ERROR(png_.Seal());
    png_.WriteRest(*this);
    if (!shorter) return Ok();
    rewrite::MemoryWriter header(budget_);
    png_.WriteHeader(header);
    stream_.ReplaceHead(header.bytes().size(), AsText(header.bytes()));
    return header.status();
  }

 private:
  Status Take(Bytes bytes) override {
    stream_.Write(AsText(bytes));
    return Ok();
  }

  Budget& budget_;
  OutputStream& stream_;
  rewrite::PngWriter png_;
  size_t row_bytes_ = 0;
};

}  // namespace

std::unique_ptr<PictureWriter> MakePictureWriter(FileFormat format,
                                                 Budget& budget,
                                                 OutputStream& stream) {
  if (format == FileFormat::kPnm) return std::make_unique<PnmFile>(stream);
  return std::make_unique<PngFile>(budget, stream);
}

}  // namespace sluice::cli
