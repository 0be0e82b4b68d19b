#include "decoder/container/tiff/directory/raw_file.h"

#include "decoder/container/tiff/page/page.h"

namespace sluice::tiff {
namespace {

bool HoldsSensorData(const Ifd& directory) {
  return IsSensorData(directory.Integer(Tag::kPhotometric).value_or(0));
}

bool ClaimsFullResolution(const Ifd& directory) {
  return directory.Has(Tag::kNewSubfileType) && !directory.IsReduced();
}

}  // namespace

// Editors copy a camera's tags into ordinary files, and pyramids have SubIFDs,
// so neither counts by itself.
bool IsRawFile(const FileHeader& header, const Ifd& first) {
  if (header.cr2_directory || HoldsSensorData(first)) return true;
  if (first.IsReduced() && first.Has(Tag::kDngVersion)) return true;
  if (!first.Has(Tag::kSubIfds)) return false;
  const bool has_picture =
      first.Has(Tag::kStripOffsets) || first.Has(Tag::kTileOffsets);
  return first.Has(Tag::kDngVersion) || first.Has(Tag::kDngPrivateData) ||
         first.Has(Tag::kTiffEpStandardId) ||
         (first.Has(Tag::kMake) && (first.IsReduced() || !has_picture));
}

bool IsPreview(const FileHeader& header, bool raw_file, const Ifd& page) {
  if (header.cr2_directory) return page.range.offset != *header.cr2_directory;
  if (page.IsReduced()) return raw_file || page.Has(Tag::kSubIfds);
  // The main picture of a DNG file is always sensor data.
  return raw_file && !HoldsSensorData(page) &&
         (page.Has(Tag::kDngVersion) || !ClaimsFullResolution(page));
}

}  // namespace sluice::tiff
