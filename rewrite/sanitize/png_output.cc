#include <array>
#include <optional>
#include <utility>

#include "decoder/output/held_picture.h"
#include "decoder/output/orientation.h"
#include "rewrite/metadata/density.h"
#include "rewrite/png/png_pixels.h"
#include "rewrite/png/png_writer.h"
#include "rewrite/sanitize/picture_output.h"

namespace sluice::rewrite {
namespace {

// Each byte goes through a checksum and the search for active content.
constexpr uint64_t kStepsPerByte = 4;

// Decides when the PNG writer's output may leave. A picture that is to be
// turned is held whole, and is compressed at the end.
class PngOutput final : public PictureOutput {
 public:
  PngOutput(Budget& budget, const OutputSetup& setup)
      : budget_(&budget),
        stream_(setup.stream),
        may_begin_early_(setup.may_begin_early),
        png_(budget) {}

  // The density is rounded as it is for JPEG, so that its fraction carries
  // nothing of the input.
  Status Open(ImageInfo info, const OutputSetup& setup) {
    constexpr std::array kUnits = {DensityUnit::kAspectRatio,
                                   DensityUnit::kPerInch,
                                   DensityUnit::kPerCentimeter};
    const WholeDensity whole = RoundDensity(info.density);
    info.density = {kUnits[whole.unit], static_cast<double>(whole.x),
                    static_cast<double>(whole.y)};
    if (setup.turn != Orientation::kUpright) {
      const Size stored = UprightSize({info.width, info.height}, setup.turn);
      held_.emplace(*budget_, setup.turn, LayoutOf(info, NarrowestFormat(info)),
                    stored.width);
      stored_height_ = stored.height;
    }
    return png_.Open(info, {setup.profile, setup.srgb}, setup.annotations);
  }

  using PictureOutput::Add;
  Status Add(const Rows& rows, ByteWriter& out) override {
    if (held_) return held_->Keep(rows);
    for (uint32_t i = 0; i < rows.count; ++i) {
      SLUICE_RETURN_IF_ERROR(png_.AddRow(rows.row(i)));
    }
    const Spool& held = png_.compressed();
    const bool too_large = held.size() > budget_->limits().max_memory / 2;
    if (may_begin_early_ && (stream_ || too_large) && png_.height() != 0 &&
        held.page_count() > 1)
      png_.Drain(out);
    return out.status();
  }

  Status SetHeight(uint32_t height) override { return png_.SetHeight(height); }
  Status Seal() override { return held_ ? Ok() : png_.Seal(); }

  Result<uint64_t> WritePart(ByteWriter& out) override {
    if (held_) return CompressUprightRow(*held_);
    rows_turned_ = 0;
    png_.WritePart(next_part_, out);
    next_part_ = (next_part_ + 1) % png_.part_count();
    return kStepsPerByte * Spool::kPageSize;
  }

  bool writing() const override { return next_part_ != 0 || rows_turned_ != 0; }
  bool begun() const override { return png_.begun(); }
  Bytes metadata() const override { return png_.metadata(); }

 private:
  Result<uint64_t> CompressUprightRow(HeldPicture& held) {
    if (rows_turned_ == batch_.first + batch_.count) {
      SLUICE_ASSIGN_OR_RETURN(
          batch_, held.UprightRows(0, stored_height_, rows_turned_));
    }
    SLUICE_RETURN_IF_ERROR(
        png_.AddRow(batch_.row(rows_turned_ - batch_.first)));
    if (++rows_turned_ == png_.height()) {
      held_.reset();
      SLUICE_RETURN_IF_ERROR(png_.Seal());
    }
    return kStepsPerPngByte * batch_.row_bytes;
  }

  Budget* budget_;
  bool stream_;
  bool may_begin_early_;
  std::optional<HeldPicture> held_;
  uint32_t stored_height_ = 0;
  // This is zero again once the file's first part is written.
  uint32_t rows_turned_ = 0;
  Rows batch_;
  PngWriter png_;
  size_t next_part_ = 0;
};

}  // namespace

Result<Owned<PictureOutput>> MakePngOutput(Budget& budget,
                                           const ImageInfo& info,
                                           const OutputSetup& setup) {
  SLUICE_ASSIGN_OR_RETURN(Owned<PngOutput> output,
                          MakeOwned<PngOutput>(budget, budget, setup));
  SLUICE_RETURN_IF_ERROR(output->Open(info, setup));
  return Owned<PictureOutput>(std::move(output));
}

}  // namespace sluice::rewrite
