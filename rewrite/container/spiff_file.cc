// Writes a SPIFF file (T.84 Annex F): the header, the directory, the JPEG
// stream, and then the items that were too large for a directory entry.

#include <cstdint>
#include <limits>
#include <optional>

#include "decoder/syntax/jpeg_markers.h"
#include "decoder/syntax/spiff_codes.h"
#include "rewrite/container/file_writers.h"
#include "rewrite/container/jfif_segments.h"
#include "rewrite/container/shared_reviews.h"
#include "rewrite/container/siting.h"
#include "rewrite/container/spiff_directory.h"
#include "rewrite/container/spiff_space.h"
#include "rewrite/jpeg/frame.h"
#include "rewrite/jpeg/syntax.h"
#include "rewrite/metadata/density.h"

namespace sluice::rewrite {
namespace {

using spiff::Profile;
using spiff::Space;

constexpr uint64_t kHeaderSize = 36;

SpiffSpace SpaceOf(const Contents& contents) {
  if (contents.gray_is_lightness) return {Space::kCieLab};
  return FindSpiffSpace(contents.picture->info).value_or(SpiffSpace());
}

std::optional<Detail> FindSpiffObstacle(const CodedImage& picture) {
  const ImageInfo& info = picture.info;
  if (!FindSpiffSpace(info)) {
    if (info.color_space != ColorSpace::kYCbCr || info.component_count != 3) {
      return RefuseColor(info);
    }
    return Detail{
        "SPIFF has no colour space for this range and matrix of YCbCr"};
  }
  if (info.precision == 2 || info.precision % 4 == 0) return std::nullopt;
  return Detail{"SPIFF holds JPEG data of 2, 4, 8, 12 or 16 bits, not {}",
                info.precision};
}

// The rules are those of T.84 F.2.3.2.5.
bool SpiffHoldsThumbnail(const ImageInfo& info, const CodedImage& thumbnail) {
  return info.precision >= thumbnail.info.precision;
}

void ReviewSpiffFile(const Contents& contents, NoteList& notes) {
  const CodedImage& picture = *contents.picture;
  const ImageInfo& info = picture.info;
  ReviewDensity(info.density, RefineDensity(info.density), notes);
  if (!SpaceOf(contents).exact) {
    notes.Lose(0,
               {"the range and matrix of YCbCr are rounded to SPIFF's studio "
                "range, so colours may shift slightly"});
  }
  if (info.container != Container::kSpiff && !CenteredRegistration(info)) {
    notes.Lose(0, {"SPIFF cannot state the centred siting of chroma at this "
                   "sampling, so other readers may take it as co-sited"});
  }
}

// T.84 F.1.2 defines the profiles. A picture with coefficients has been coded
// anew, with Huffman tables and in one interleaved scan if its sampling allows
// that.
Profile ChooseProfile(const Contents& contents,
                      const SpiffDirectoryPlan& directory) {
  const ImageInfo& info = contents.picture->info;
  const Space space = SpaceOf(contents).code;
  const std::optional<Frame> frame = Frame::For(info);
  if (!frame || directory.indirect_size != 0) return Profile::kNone;
  if (contents.color_fax && space == Space::kCieLab) return Profile::kColorFax;
  if (info.precision != 8 || !frame->CanInterleave() ||
      directory.has_orientation ||
      (space != Space::kYCbCrJfif && space != Space::kGray)) {
    return Profile::kNone;
  }
  return info.coding == Coding::kProgressive ? Profile::kProgressive
                                             : Profile::kBase;
}

void WriteSpiffHeader(const Contents& contents, Profile profile,
                      ByteWriter& out) {
  const ImageInfo& info = contents.picture->info;
  const FineDensity density = RefineDensity(info.density);
  WriteMarker(jpeg::kSoi, out);
  BeginSegment(jpeg::kApp8, 30, out);
  out.Text({"SPIFF\0", 6});
  out.U16(0x0100);
  out.U8(static_cast<uint8_t>(profile));
  out.U8(info.component_count);
  out.U32(info.height);
  out.U32(info.width);
  out.U8(static_cast<uint8_t>(SpaceOf(contents).code));
  out.U8(info.precision);
  out.U8(static_cast<uint8_t>(spiff::Compression::kJpeg));
  out.U8(density.unit);
  out.U32(density.y);
  out.U32(density.x);
}

Status WriteSpiffFile(Budget& budget, const Contents& contents,
                      ByteWriter& out) {
  const CodedImage& picture = *contents.picture;
  MemoryWriter segments(budget);
  segments.Write(contents.fax_segments);
  // SPIFF has no entry for a profile, but its JPEG stream can carry one.
  WriteIccSegments(contents.profile, segments);
  SLUICE_RETURN_IF_ERROR(segments.status());

  const SpiffDirectoryPlan directory = PlanSpiffDirectory(contents);
  const uint64_t image_end =
      kHeaderSize + directory.size + segments.size() + picture.stored_size();
  const uint64_t indirect_offset = CeilDiv(image_end, 4) * 4;
  if (directory.indirect_size != 0 &&
      indirect_offset + directory.indirect_size >
          std::numeric_limits<uint32_t>::max()) {
    return Unsupported(Code::kCannotConvert, budget.position(),
                       {"SPIFF's indirect data would lie beyond 4 GiB"});
  }

  WriteSpiffHeader(contents, ChooseProfile(contents, directory), out);
  WriteSpiffDirectory(contents, indirect_offset, out);
  WriteMarker(jpeg::kSoi, out);
  out.Write(segments.bytes());
  picture.data.CopyAll(out);
  WriteMarker(jpeg::kEoi, out);
  WriteSpiffIndirectData(contents, out);
  return out.status();
}

}  // namespace

ContainerWriter SpiffFileWriter() {
  return {FindSpiffObstacle, SpiffHoldsThumbnail, ReviewSpiffFile,
          WriteSpiffFile};
}

}  // namespace sluice::rewrite
