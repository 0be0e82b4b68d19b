// Writes JPEG in TIFF, as TIFF Technical Note 2 defines it. The directories
// come first, so that the file can be read from a pipe. Each picture is one
// strip, so that no seam changes a pixel.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "rewrite/container/color_code.h"
#include "rewrite/container/file_writers.h"
#include "rewrite/container/shared_reviews.h"
#include "rewrite/container/siting.h"
#include "rewrite/metadata/density.h"
#include "rewrite/metadata/directory_writer.h"

namespace sluice::rewrite {
namespace {

std::optional<uint32_t> Photometric(const ImageInfo& info) {
  constexpr auto kCodes =
      std::to_array<ColorCode<uint32_t>>({{ColorSpace::kGrayInverted, 1, 0},
                                          {ColorSpace::kGray, 1, 1},
                                          {ColorSpace::kRgb, 3, 2},
                                          {ColorSpace::kCmyk, 4, 5},
                                          {ColorSpace::kYCbCr, 3, 6},
                                          {ColorSpace::kCieLabSigned, 3, 8}});
  return FindColorCode(kCodes, info);
}

// Only luma may be sampled more densely than the rest, two or four times.
bool HasTiffSampling(const ImageInfo& info) {
  for (size_t i = 0; i < info.component_count; ++i) {
    const bool luma = i == 0 && info.color_space == ColorSpace::kYCbCr;
    for (const uint8_t factor :
         {info.components[i].horizontal, info.components[i].vertical}) {
      if (luma ? !std::has_single_bit(factor) : factor != 1) return false;
    }
  }
  return true;
}

// TIFF 6.0 section 21 allows no such YCbCrSubSampling, but readers cope.
bool IsSubsampledMoreDown(const ImageInfo& info) {
  return info.components[0].vertical > info.components[0].horizontal;
}

constexpr double kLargestLong = std::numeric_limits<uint32_t>::max();

bool FitsRational(double value) { return value >= 0 && value <= kLargestLong; }

std::optional<Detail> FindTiffObstacle(const CodedImage& picture) {
  const ImageInfo& info = picture.info;
  if (!Photometric(info)) return RefuseColor(info);
  if (info.hierarchical)
    return Detail{"TIFF cannot hold a hierarchical stream"};
  if (!HasTiffSampling(info)) {
    return Detail{info.color_space == ColorSpace::kYCbCr
                      ? "TIFF needs luma to be sampled 1, 2 or 4 times as "
                        "densely as chroma"
                      : "TIFF has sampling factors only for YCbCr"};
  }
  if (!IsCentered(picture) && !IsCosited(picture)) {
    return Detail{"TIFF can only site chroma at the centre or on luma"};
  }
  if (std::ranges::all_of(info.ycbcr.reference, FitsRational) &&
      std::ranges::all_of(info.ycbcr.luma, FitsRational)) {
    return std::nullopt;
  }
  return Detail{"TIFF cannot hold a negative reference black"};
}

bool TiffHoldsThumbnail(const ImageInfo& /*info*/,
                        const CodedImage& thumbnail) {
  return !FindTiffObstacle(thumbnail) && !IsSubsampledMoreDown(thumbnail.info);
}

// Follows the continued fraction of `value`, which must fit, until it is met or
// the terms outgrow 32 bits. That finds again the fraction it was read from.
std::array<uint32_t, 2> ToRational(double value) {
  std::array<double, 2> earlier = {0, 1};
  std::array<double, 2> best = {1, 0};
  for (double rest = value;;) {
    const double whole = std::floor(rest);
    const std::array next = {whole * best[0] + earlier[0],
                             whole * best[1] + earlier[1]};
    if (!std::ranges::all_of(next, FitsRational)) break;
    earlier = std::exchange(best, next);
    if (rest == whole || std::abs(best[0] / best[1] - value) < value * 1e-15) {
      break;
    }
    rest = 1 / (rest - whole);
  }
  return {static_cast<uint32_t>(best[0]), static_cast<uint32_t>(best[1])};
}

template <size_t N>
std::array<uint32_t, 2 * N> ToRationals(const std::array<double, N>& values) {
  std::array<uint32_t, 2 * N> rationals = {};
  for (size_t i = 0; i < N; ++i) {
    CopyTo(ToRational(values[i]), std::span(rationals).subspan(2 * i));
  }
  return rationals;
}

bool FitsResolutionTags(const Density& density) {
  return density.unit != DensityUnit::kUnknown &&
         std::ranges::all_of(std::array{density.x, density.y}, [](double each) {
           return each >= 1 / kLargestLong && FitsRational(each);
         });
}

void AddResolutionTags(const Density& density, DirectoryWriter& tags) {
  if (!FitsResolutionTags(density)) return tags.AddDensity({});
  tags.AddRationals(tiff::Tag::kXResolution, ToRational(density.x));
  tags.AddRationals(tiff::Tag::kYResolution, ToRational(density.y));
  // DensityUnit is numbered as this tag is.
  tags.AddShort(tiff::Tag::kResolutionUnit,
                static_cast<uint32_t>(density.unit));
}

void ReviewTiffFile(const Contents& contents, NoteList& notes) {
  const CodedImage& picture = *contents.picture;
  if (!FitsResolutionTags(picture.info.density)) {
    ReviewDensity(picture.info.density, {}, notes);
  }
  NoteSpiffOnlyTexts(contents.texts, notes);
  for (const Text& text : contents.texts) {
    if (IsSpiffOnly(text) || text.utf8.empty()) continue;
    if (std::ranges::max(text.utf8.span()) < 0x80) continue;
    notes.Break({"TIFF 6.0 allows only ASCII text; this is written as UTF-8"},
                text.offset);
  }
  if (IsSubsampledMoreDown(picture.info)) {
    notes.Break(
        {"TIFF 6.0 allows no more subsampling down than across, but "
         "the picture has {} across and {} down",
         picture.info.components[0].horizontal,
         picture.info.components[0].vertical});
  }
  if (picture.has_scans_out_of_order) {
    notes.Break(
        {"TIFF Technical Note 2 wants scans in the order of the "
         "components, which the copied stream does not keep"});
  }
  if (picture.has_marker_forbidden_in_tiff) {
    notes.Break(
        {"the copied strip keeps a marker that TIFF Technical Note 2 forbids"});
  }
}

void AddYCbCrTags(const CodedImage& picture, DirectoryWriter& tags) {
  constexpr uint32_t kCosited = 2;
  if (!IsCentered(picture)) {
    tags.AddShort(tiff::Tag::kYCbCrPositioning, kCosited);
  }
  const ImageInfo& info = picture.info;
  const ComponentInfo& luma = info.components[0];
  tags.AddShorts(tiff::Tag::kYCbCrSubSampling,
                 std::array<uint32_t, 2>{luma.horizontal, luma.vertical});
  const YCbCrEncoding jfif;
  if (info.ycbcr.luma != jfif.luma) {
    tags.AddRationals(tiff::Tag::kYCbCrCoefficients,
                      ToRationals(info.ycbcr.luma));
  }
  const double full = (1U << info.precision) - 1;
  const double zero = 1U << (info.precision - 1);
  tags.AddRationals(
      tiff::Tag::kReferenceBlackWhite,
      ToRationals(info.ycbcr.reference == jfif.reference
                      ? std::array{0.0, full, zero, full, zero, full}
                      : info.ycbcr.reference));
}

// Makes all tags but the strip's offset, which depends on the directory's size.
DirectoryWriter DescribeStrip(const CodedImage& picture) {
  const ImageInfo& info = picture.info;
  std::array<uint32_t, 4> bits = {};
  bits.fill(info.precision);
  DirectoryWriter tags;
  tags.AddLong(tiff::Tag::kImageWidth, info.width);
  tags.AddLong(tiff::Tag::kImageLength, info.height);
  tags.AddShorts(tiff::Tag::kBitsPerSample,
                 std::span(bits).first(info.component_count));
  tags.AddShort(tiff::Tag::kCompression, picture.is_jpeg() ? 7 : 1);
  tags.AddShort(tiff::Tag::kPhotometric, Photometric(info).value_or(0));
  tags.AddShort(tiff::Tag::kSamplesPerPixel, info.component_count);
  tags.AddLong(tiff::Tag::kRowsPerStrip, info.height);
  tags.AddLong(tiff::Tag::kStripByteCounts,
               static_cast<uint32_t>(picture.stored_size()));
  tags.AddShort(tiff::Tag::kPlanarConfiguration, 1);
  AddResolutionTags(info.density, tags);
  tags.AddOrientation(info.orientation);
  if (info.color_space == ColorSpace::kYCbCr) AddYCbCrTags(picture, tags);
  return tags;
}

DirectoryWriter DescribeThumbnail(const CodedImage& thumbnail) {
  DirectoryWriter tags = DescribeStrip(thumbnail);
  tags.AddLong(tiff::Tag::kNewSubfileType, 1);  // Reduced resolution.
  return tags;
}

uint64_t PaddedSize(const CodedImage& picture) {
  return picture.stored_size() + picture.stored_size() % 2;
}

uint64_t SizeWithStripOffset(DirectoryWriter tags) {
  tags.AddLong(tiff::Tag::kStripOffsets, 0);
  return tags.size();
}

// A tag holds one text, so those of one role become its lines.
Status AddTexts(std::span<const Text> texts, MemoryWriter& joined,
                DirectoryWriter& tags) {
  // The tags are indexed by TextRole.
  constexpr std::array kTags = {tiff::Tag::kImageDescription,
                                tiff::Tag::kDocumentName, tiff::Tag::kArtist,
                                tiff::Tag::kCopyright};
  std::array<size_t, kTags.size() + 1> bounds = {};
  for (size_t role = 0; role < kTags.size(); ++role) {
    for (const Text& text : texts) {
      if (static_cast<size_t>(text.role) != role || text.utf8.empty()) continue;
      if (joined.size() > bounds[role]) joined.U8('\n');
      joined.Write(text.utf8.span());
    }
    bounds[role + 1] = joined.bytes().size();
  }
  for (size_t role = 0; role < kTags.size(); ++role) {
    tags.AddText(kTags[role],
                 joined.bytes().first(bounds[role + 1]).subspan(bounds[role]));
  }
  return joined.status();
}

Status WriteTiffFile(Budget& budget, const Contents& contents,
                     ByteWriter& out) {
  DirectoryWriter tags = DescribeStrip(*contents.picture);
  MemoryWriter texts(budget);
  SLUICE_RETURN_IF_ERROR(AddTexts(contents.texts, texts, tags));
  tags.AddBytes(tiff::Tag::kIccProfile, contents.profile);
  uint64_t directory = kTiffHeaderSize + SizeWithStripOffset(tags);
  uint64_t strip = directory;
  uint64_t small_strips_size = 0;
  for (const auto& thumbnail : contents.thumbnails) {
    strip += SizeWithStripOffset(DescribeThumbnail(*thumbnail));
    small_strips_size += PaddedSize(*thumbnail);
  }
  const uint64_t directories_end = strip;
  const uint64_t main_strip = directories_end + small_strips_size;
  if (main_strip + contents.picture->stored_size() >
      std::numeric_limits<uint32_t>::max()) {
    return Unsupported(Code::kCannotConvert, budget.position(),
                       {"the TIFF file would be larger than 4 GiB"});
  }
  const auto link = [&] { return directory < directories_end ? directory : 0; };

  WriteTiffHeader(out);
  tags.AddLong(tiff::Tag::kStripOffsets, static_cast<uint32_t>(main_strip));
  tags.Write(kTiffHeaderSize, link(), out);
  for (const auto& thumbnail : contents.thumbnails) {
    tags = DescribeThumbnail(*thumbnail);
    tags.AddLong(tiff::Tag::kStripOffsets, static_cast<uint32_t>(strip));
    strip += PaddedSize(*thumbnail);
    const uint64_t offset = std::exchange(directory, directory + tags.size());
    tags.Write(offset, link(), out);
  }
  for (const auto& thumbnail : contents.thumbnails) {
    thumbnail->Write(out);
    out.Align(2);
  }
  contents.picture->Write(out);
  return out.status();
}

}  // namespace

ContainerWriter TiffFileWriter() {
  return {FindTiffObstacle, TiffHoldsThumbnail, ReviewTiffFile, WriteTiffFile};
}

}  // namespace sluice::rewrite
