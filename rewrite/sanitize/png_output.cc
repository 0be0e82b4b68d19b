#include <array>
#include <utility>

#include "rewrite/metadata/density.h"
#include "rewrite/png/png_writer.h"
#include "rewrite/sanitize/picture_output.h"

namespace sluice::rewrite {
namespace {

// Each byte goes through a checksum and the search for active content.
constexpr uint64_t kStepsPerByte = 4;

// Decides when the PNG writer's output may leave.
class PngOutput final : public PictureOutput {
 public:
  PngOutput(Budget& budget, bool stream)
      : budget_(&budget), stream_(stream), png_(budget) {}

  // The density is rounded as it is for JPEG, so that its fraction carries
  // nothing of the input.
  Status Open(ImageInfo info, Bytes profile) {
    constexpr std::array kUnits = {DensityUnit::kAspectRatio,
                                   DensityUnit::kPerInch,
                                   DensityUnit::kPerCentimeter};
    const WholeDensity whole = RoundDensity(info.density);
    info.density = {kUnits[whole.unit], static_cast<double>(whole.x),
                    static_cast<double>(whole.y)};
    return png_.Open(info, {.profile = profile});
  }

  using PictureOutput::Add;
  Status Add(const Rows& rows, ByteWriter& out) override {
    for (uint32_t i = 0; i < rows.count; ++i) {
      SLUICE_RETURN_IF_ERROR(png_.AddRow(rows.row(i)));
    }
    const Spool& held = png_.compressed();
    const bool too_large = held.size() > budget_->limits().max_memory / 2;
    if ((stream_ || too_large) && png_.height() != 0 && held.page_count() > 1)
      png_.Drain(out);
    return out.status();
  }

  Status SetHeight(uint32_t height) override { return png_.SetHeight(height); }
  Status Seal() override { return png_.Seal(); }

  Result<uint64_t> WritePart(ByteWriter& out) override {
    png_.WritePart(next_part_, out);
    next_part_ = (next_part_ + 1) % png_.part_count();
    return kStepsPerByte * Spool::kPageSize;
  }

  bool writing() const override { return next_part_ != 0; }
  bool begun() const override { return png_.begun(); }
  Bytes metadata() const override { return png_.metadata(); }

 private:
  Budget* budget_;
  bool stream_;
  PngWriter png_;
  size_t next_part_ = 0;
};

}  // namespace

Result<Owned<PictureOutput>> MakePngOutput(Budget& budget,
                                           const ImageInfo& info, Bytes profile,
                                           bool stream) {
  SLUICE_ASSIGN_OR_RETURN(Owned<PngOutput> output,
                          MakeOwned<PngOutput>(budget, budget, stream));
  SLUICE_RETURN_IF_ERROR(output->Open(info, profile));
  return Owned<PictureOutput>(std::move(output));
}

}  // namespace sluice::rewrite
