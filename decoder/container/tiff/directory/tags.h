// The name of each known tag, and how its value is read.

#ifndef DECODER_CONTAINER_TIFF_DIRECTORY_TAGS_H_
#define DECODER_CONTAINER_TIFF_DIRECTORY_TAGS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "decoder/syntax/tiff_tags.h"

namespace sluice::tiff {

enum class TagKind : uint8_t {
  kNumbers,   // At most one number per sample.
  kList,      // One number per strip or tile.
  kBytes,     // Needed for decoding.
  kMetadata,  // Bytes that are handed over.
  kText,
  kUnread,
};

struct KnownTag {
  Tag tag;
  TagKind kind;
  std::string_view name;
};

// In ascending order.
inline constexpr auto kKnownTags = std::to_array<KnownTag>({
    {Tag::kNewSubfileType, TagKind::kUnread, "NewSubfileType"},
    {Tag::kSubfileType, TagKind::kUnread, "SubfileType"},
    {Tag::kImageWidth, TagKind::kNumbers, "ImageWidth"},
    {Tag::kImageLength, TagKind::kNumbers, "ImageLength"},
    {Tag::kBitsPerSample, TagKind::kNumbers, "BitsPerSample"},
    {Tag::kCompression, TagKind::kNumbers, "Compression"},
    {Tag::kPhotometric, TagKind::kNumbers, "PhotometricInterpretation"},
    {Tag::kDocumentName, TagKind::kText, "DocumentName"},
    {Tag::kImageDescription, TagKind::kText, "ImageDescription"},
    {Tag::kMake, TagKind::kText, "Make"},
    {Tag::kModel, TagKind::kText, "Model"},
    {Tag::kStripOffsets, TagKind::kList, "StripOffsets"},
    {Tag::kOrientation, TagKind::kNumbers, "Orientation"},
    {Tag::kSamplesPerPixel, TagKind::kNumbers, "SamplesPerPixel"},
    {Tag::kRowsPerStrip, TagKind::kNumbers, "RowsPerStrip"},
    {Tag::kStripByteCounts, TagKind::kList, "StripByteCounts"},
    {Tag::kXResolution, TagKind::kNumbers, "XResolution"},
    {Tag::kYResolution, TagKind::kNumbers, "YResolution"},
    {Tag::kPlanarConfiguration, TagKind::kNumbers, "PlanarConfiguration"},
    {Tag::kPageName, TagKind::kText, "PageName"},
    {Tag::kResolutionUnit, TagKind::kNumbers, "ResolutionUnit"},
    {Tag::kSoftware, TagKind::kText, "Software"},
    {Tag::kDateTime, TagKind::kText, "DateTime"},
    {Tag::kArtist, TagKind::kText, "Artist"},
    {Tag::kHostComputer, TagKind::kText, "HostComputer"},
    {Tag::kTileWidth, TagKind::kNumbers, "TileWidth"},
    {Tag::kTileLength, TagKind::kNumbers, "TileLength"},
    {Tag::kTileOffsets, TagKind::kList, "TileOffsets"},
    {Tag::kTileByteCounts, TagKind::kList, "TileByteCounts"},
    {Tag::kSubIfds, TagKind::kUnread, "SubIFDs"},
    {Tag::kInkSet, TagKind::kNumbers, "InkSet"},
    {Tag::kExtraSamples, TagKind::kNumbers, "ExtraSamples"},
    {Tag::kSampleFormat, TagKind::kNumbers, "SampleFormat"},
    {Tag::kJpegTables, TagKind::kBytes, "JPEGTables"},
    {Tag::kJpegProc, TagKind::kNumbers, "JPEGProc"},
    {Tag::kJpegInterchangeFormat, TagKind::kNumbers, "JPEGInterchangeFormat"},
    {Tag::kJpegInterchangeFormatLength, TagKind::kNumbers,
     "JPEGInterchangeFormatLength"},
    {Tag::kJpegRestartInterval, TagKind::kNumbers, "JPEGRestartInterval"},
    {Tag::kJpegLosslessPredictors, TagKind::kNumbers, "JPEGLosslessPredictors"},
    {Tag::kJpegPointTransforms, TagKind::kNumbers, "JPEGPointTransforms"},
    {Tag::kJpegQTables, TagKind::kNumbers, "JPEGQTables"},
    {Tag::kJpegDcTables, TagKind::kNumbers, "JPEGDCTables"},
    {Tag::kJpegAcTables, TagKind::kNumbers, "JPEGACTables"},
    {Tag::kYCbCrCoefficients, TagKind::kNumbers, "YCbCrCoefficients"},
    {Tag::kYCbCrSubSampling, TagKind::kNumbers, "YCbCrSubSampling"},
    {Tag::kYCbCrPositioning, TagKind::kNumbers, "YCbCrPositioning"},
    {Tag::kReferenceBlackWhite, TagKind::kNumbers, "ReferenceBlackWhite"},
    {Tag::kXmp, TagKind::kMetadata, "XMP"},
    {Tag::kCopyright, TagKind::kText, "Copyright"},
    {Tag::kIptc, TagKind::kUnread, "IPTC"},
    {Tag::kPhotoshop, TagKind::kUnread, "Photoshop"},
    {Tag::kExifIfd, TagKind::kUnread, "ExifIFD"},
    {Tag::kIccProfile, TagKind::kMetadata, "ICCProfile"},
    {Tag::kGpsIfd, TagKind::kUnread, "GPSIFD"},
    {Tag::kTiffEpStandardId, TagKind::kUnread, "TIFF/EPStandardID"},
    {Tag::kDngVersion, TagKind::kBytes, "DNGVersion"},
    {Tag::kDngPrivateData, TagKind::kUnread, "DNGPrivateData"},
});

// The tag's index in kKnownTags, or that table's size.
constexpr size_t KnownTagIndex(Tag tag) {
  const auto found =
      std::ranges::lower_bound(kKnownTags, tag, {}, &KnownTag::tag);
  if (found == kKnownTags.end() || found->tag != tag) return kKnownTags.size();
  return static_cast<size_t>(found - kKnownTags.begin());
}

constexpr uint64_t TagNumber(Tag tag) { return static_cast<uint16_t>(tag); }

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_DIRECTORY_TAGS_H_
