// The tags of TIFF 6.0 and its supplements that Sluice reads, writes or names.

#ifndef DECODER_SYNTAX_TIFF_TAGS_H_
#define DECODER_SYNTAX_TIFF_TAGS_H_

#include <cstdint>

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
  kTiffEpStandardId = 37398,
  kDngVersion = 50706,
  kDngPrivateData = 50740,
};

}  // namespace sluice::tiff

#endif  // DECODER_SYNTAX_TIFF_TAGS_H_
