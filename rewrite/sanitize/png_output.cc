#include <cstddef>
#include <utility>

#include "rewrite/io/spool.h"
#include "rewrite/png/chunk_writer.h"
#include "rewrite/png/png_header.h"
#include "rewrite/png/row_encoder.h"
#include "rewrite/sanitize/picture_output.h"

namespace sluice::rewrite {
namespace {

// PNG 11.2.1.
constexpr uint32_t kMaxPngSide = 0x7FFFFFFF;

class PngOutput final : public PictureOutput {
 public:
  PngOutput(Budget& budget, const ImageInfo& info, bool stream)
      : budget_(&budget),
        layout_(PngLayout::For(info)),
        width_(info.width),
        stream_(stream),
        metadata_(budget),
        compressed_(budget) {}

  Status Open(const ImageInfo& info, Bytes profile) {
    SLUICE_RETURN_IF_ERROR(SetHeight(info.height));
    SLUICE_RETURN_IF_ERROR(
        WritePngMetadata(*budget_, info, profile, metadata_));
    return encoder_.Open(*budget_, layout_, width_, compressed_);
  }

  using PictureOutput::Add;
  Status Add(const Rows& rows, ByteWriter& out) override {
    for (uint32_t i = 0; i < rows.count; ++i) {
      SLUICE_RETURN_IF_ERROR(encoder_.AddRow(rows.row(i)));
    }
    const bool too_large =
        compressed_.size() > budget_->limits().max_memory / 2;
    if ((stream_ || too_large) && height_ != 0 &&
        compressed_.page_count() > 1) {
      WriteHeld(out);
      compressed_.Clear();
      begun_ = true;
    }
    return out.status();
  }

  Status SetHeight(uint32_t height) override {
    if (width_ > kMaxPngSide || height > kMaxPngSide) {
      return Unsupported(Code::kOutputUnavailable, budget_->position(),
                         {"the picture is too large for PNG"});
    }
    height_ = height;
    return Ok();
  }

  Status Seal() override { return encoder_.Finish(height_); }

  void WriteRest(ByteWriter& out) override {
    WriteHeld(out);
    ChunkWriter("IEND", 0, out).End();
  }

  bool begun() const override { return begun_; }
  Bytes metadata() const override { return metadata_.bytes(); }

 private:
  void WriteHeld(ByteWriter& out) const {
    if (!begun_) {
      WritePngHeader(layout_, width_, height_, out);
      out.Write(metadata_.bytes());
    }
    for (size_t i = 0; i < compressed_.page_count(); ++i) {
      ChunkWriter chunk("IDAT", compressed_.page(i).size(), out);
      chunk.Write(compressed_.page(i));
      chunk.End();
    }
  }

  Budget* budget_;
  PngLayout layout_;
  uint32_t width_;
  uint32_t height_ = 0;
  bool stream_;
  bool begun_ = false;
  MemoryWriter metadata_;
  Spool compressed_;
  RowEncoder encoder_;
};

}  // namespace

Result<Owned<PictureOutput>> MakePngOutput(Budget& budget,
                                           const ImageInfo& info, Bytes profile,
                                           bool stream) {
  SLUICE_ASSIGN_OR_RETURN(Owned<PngOutput> output,
                          MakeOwned<PngOutput>(budget, budget, info, stream));
  SLUICE_RETURN_IF_ERROR(output->Open(info, profile));
  return Owned<PictureOutput>(std::move(output));
}

}  // namespace sluice::rewrite
