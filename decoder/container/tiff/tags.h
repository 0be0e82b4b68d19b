// The tags of TIFF 6.0 and its supplements that Sluice reads or names.

#ifndef DECODER_CONTAINER_TIFF_TAGS_H_
#define DECODER_CONTAINER_TIFF_TAGS_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace sluice::tiff {

enum class Tag : uint16_t {
  kNewSubfileType = 254,
  kSubfileType = 255,
  kImageWidth = 256,
  kImageLength = 257,
  kBitsPerSample = 258,
  kCompression = 259,
  kPhotometric = 262,
  kDocumentName = 269,
  kImageDescription = 270,
  kMake = 271,
  kModel = 272,
  kStripOffsets = 273,
  kOrientation = 274,
  kSamplesPerPixel = 277,
  kRowsPerStrip = 278,
  kStripByteCounts = 279,
  kXResolution = 282,
  kYResolution = 283,
  kPlanarConfiguration = 284,
  kPageName = 285,
  kResolutionUnit = 296,
  kSoftware = 305,
  kDateTime = 306,
  kArtist = 315,
  kHostComputer = 316,
  kTileWidth = 322,
  kTileLength = 323,
  kTileOffsets = 324,
  kTileByteCounts = 325,
  kSubIfds = 330,
  kInkSet = 332,
  kExtraSamples = 338,
  kSampleFormat = 339,
  kJpegTables = 347,
  kJpegProc = 512,
  kJpegInterchangeFormat = 513,
  kJpegInterchangeFormatLength = 514,
  kJpegRestartInterval = 515,
  kJpegLosslessPredictors = 517,
  kJpegPointTransforms = 518,
  kJpegQTables = 519,
  kJpegDcTables = 520,
  kJpegAcTables = 521,
  kYCbCrCoefficients = 529,
  kYCbCrSubSampling = 530,
  kYCbCrPositioning = 531,
  kReferenceBlackWhite = 532,
  kXmp = 700,
  kCopyright = 33432,
  kIptc = 33723,
  kPhotoshop = 34377,
  kExifIfd = 34665,
  kIccProfile = 34675,
  kGpsIfd = 34853,
};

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

#endif  // DECODER_CONTAINER_TIFF_TAGS_H_
