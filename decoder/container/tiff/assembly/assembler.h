// Puts the output of a page's strips or tiles together into one picture.

#ifndef DECODER_CONTAINER_TIFF_ASSEMBLY_ASSEMBLER_H_
#define DECODER_CONTAINER_TIFF_ASSEMBLY_ASSEMBLER_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/container/tiff/page/grid.h"
#include "decoder/container/tiff/page/page.h"
#include "decoder/output/output.h"

namespace sluice::tiff {

// What stands where a strile gave no samples.
enum class Filler : uint8_t {
  kBlank,  // Zero, and no chroma.
  kGray,   // The middle of the range, as in a JPEG file that is cut short.
};

// Every cell of the grid is begun and ended, in order. Between the two calls,
// a codec may write a frame of any size: what lies outside the cell is dropped,
// and what is lacking is filled in. This class itself serves the wants that
// have no output.
class Assembler : public RasterSink {
 public:
  // The references must outlive the assembler.
  struct Setting {
    Context& context;
    const PageFormat& page;
    const ImageInfo& picture;
    Output& output;
  };

  static Result<Owned<Assembler>> Make(const Setting& setting);

  explicit Assembler(const Setting& setting);

  void BeginCell(uint64_t index);
  Pacer& pacer() { return setting_.context.pacer(); }

  virtual Task<Status> EndCell(Filler /*filler*/) { return Ok(); }
  // Call this after the last cell.
  virtual Task<Status> Finish() { return Ok(); }

  // Whether anything that was asked for depends on the cell's strile.
  bool IsCellWanted() const;
  // What to ask of the codec for the cell's frame, which lies at `offset`.
  // Fails if the frame cannot be part of the picture.
  Result<Demand> AcceptFrame(const ImageInfo& frame, uint64_t offset);
  // Whether the frame, as it turned out, covers the cell.
  bool covered() const;
  Status MarkCellDamaged() { return MarkRows(0, cell_.height); }

  Status WriteRow(PlanarRow<uint8_t> /*row*/) override { return Ok(); }
  Status WriteRow(PlanarRow<uint16_t> /*row*/) override { return Ok(); }
  Status MarkDamaged(uint32_t first, uint32_t count) final;
  Status SetHeight(uint32_t height) final;

 protected:
  // The components of the picture that a cell holds.
  struct Components {
    size_t first = 0;
    size_t count = 0;
  };

  // Samples of `component` per pixel, divided by `divisor`.
  Ratio RatioAcross(size_t component, uint32_t divisor) const;
  Ratio RatioDown(size_t component, uint32_t divisor) const;
  Components ComponentsOf(const Cell& cell) const;
  bool IsChroma(size_t component) const;
  uint32_t FillerSample(size_t component, Filler filler) const;

  const Setting& setting() const { return setting_; }
  Budget& budget() const { return setting_.context.budget(); }
  Output& output() const { return setting_.output; }
  const Cell& cell() const { return cell_; }
  uint64_t cell_index() const { return index_; }
  uint8_t frame_precision() const { return frame_precision_; }

 private:
  virtual void OnBeginCell() {}

  Status CheckFit(const ImageInfo& frame, uint64_t offset) const;
  // The part of the cell, grown by `margin`, that lies in the wanted region.
  std::optional<Region> Overlap(const Region& region, uint32_t margin) const;
  // `first` and `end` count from the top of the cell.
  Status MarkRows(uint64_t first, uint64_t end);

  Setting setting_;
  Sampling largest_;
  uint64_t index_ = 0;
  Cell cell_;
  Size frame_size_;
  uint8_t frame_precision_ = 0;
};

// Serves Want::kPixels and Want::kPlanes.
Result<Owned<Assembler>> MakeRowAssembler(const Assembler::Setting& setting);
// Serves Want::kCoefficients.
Result<Owned<Assembler>> MakeBlockAssembler(const Assembler::Setting& setting);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_ASSEMBLY_ASSEMBLER_H_
