#include "decoder/container/tiff/page/page.h"

#include <algorithm>
#include <bit>
#include <limits>

namespace sluice::tiff {
namespace {

constexpr uint64_t kMaxDimension = std::numeric_limits<uint32_t>::max();

class PageReader {
 public:
  PageReader(Context& context, const PageTags& tags,
             const std::optional<OldStyleDefaults>& old_style)
      : context_(context),
        tags_(tags),
        defaults_(old_style.value_or(OldStyleDefaults{})) {
    page_.old_style = old_style.has_value();
  }

  Result<PageFormat> Read() {
    SLUICE_RETURN_IF_ERROR(ReadSize());
    SLUICE_RETURN_IF_ERROR(ReadStrileSize());
    SLUICE_RETURN_IF_ERROR(ReadSampleCount());
    SLUICE_RETURN_IF_ERROR(ReadBitsPerSample());
    SLUICE_RETURN_IF_ERROR(ReadPhotometric());
    SLUICE_RETURN_IF_ERROR(ReadSubsampling());
    return page_;
  }

 private:
  // A missing or unusable tag is an error, unless there is a `fallback`.
  Result<uint32_t> Dimension(Tag tag, uint32_t fallback = 0) {
    const uint64_t value = tags_.Integer(tag).value_or(0);
    if (value > 0 && value <= kMaxDimension) {
      return static_cast<uint32_t>(value);
    }
    const Status fault =
        tags_.Has(tag) ? tags_.Unusable(tag) : tags_.Missing(tag);
    if (fallback == 0) return fault;
    SLUICE_RETURN_IF_ERROR(context_.Warn(Severity::kDeviation, fault));
    return fallback;
  }

  Status ReadSize() {
    Grid& grid = page_.grid;
    SLUICE_ASSIGN_OR_RETURN(grid.width,
                            Dimension(Tag::kImageWidth, defaults_.width));
    SLUICE_ASSIGN_OR_RETURN(grid.height,
                            Dimension(Tag::kImageLength, defaults_.height));
    context_.budget().MarkPosition(tags_.OffsetOf(Tag::kImageWidth));
    return context_.budget().AdmitPixels(CheckedSize(grid.width) * grid.height);
  }

  Status ReadStrileSize() {
    Grid& grid = page_.grid;
    grid.tiled = tags_.Has(Tag::kTileWidth) || tags_.Has(Tag::kTileLength);
    if (!grid.tiled) {
      SLUICE_ASSIGN_OR_RETURN(const uint64_t rows,
                              tags_.IntegerIn(context_, Tag::kRowsPerStrip, 1,
                                              kMaxDimension, grid.height));
      grid.strile_width = grid.width;
      grid.strile_height = std::min(static_cast<uint32_t>(rows), grid.height);
      return Ok();
    }
    SLUICE_ASSIGN_OR_RETURN(grid.strile_width, Dimension(Tag::kTileWidth));
    SLUICE_ASSIGN_OR_RETURN(grid.strile_height, Dimension(Tag::kTileLength));
    constexpr uint32_t kTileUnit = 16;
    if ((grid.strile_width | grid.strile_height) % kTileUnit == 0) {
      return Ok();
    }
    return context_.Deviation(Code::kTiffTileSize,
                              tags_.OffsetOf(Tag::kTileWidth));
  }

  uint8_t DefaultSampleCount() const {
    if (!page_.old_style) return 1;
    if (defaults_.samples != 0) return defaults_.samples;
    const std::optional<uint64_t> photometric =
        tags_.Integer(Tag::kPhotometric);
    if (photometric && *photometric <= 1) return 1;
    return photometric == static_cast<uint64_t>(Photometric::kSeparated) ? 4
                                                                         : 3;
  }

  Status ReadSampleCount() {
    SLUICE_ASSIGN_OR_RETURN(
        const uint64_t samples,
        tags_.IntegerIn(context_, Tag::kSamplesPerPixel, 1, kMaxComponents,
                        DefaultSampleCount()));
    page_.samples = static_cast<uint8_t>(samples);
    if (samples > 1 && !tags_.Has(Tag::kSamplesPerPixel)) {
      SLUICE_RETURN_IF_ERROR(WarnMissing(Tag::kSamplesPerPixel));
    }
    SLUICE_ASSIGN_OR_RETURN(
        const uint64_t configuration,
        tags_.IntegerIn(context_, Tag::kPlanarConfiguration, 1, 2, 1));
    if (configuration == 2) page_.grid.planes = page_.samples;
    return Ok();
  }

  Status ReadBitsPerSample() {
    constexpr uint64_t kMaxBits = 16;
    const bool has_bits = tags_.Has(Tag::kBitsPerSample);
    // Many writers give one value for all samples.
    const uint64_t first_bits =
        tags_.Integer(Tag::kBitsPerSample).value_or(page_.old_style ? 8 : 0);
    for (size_t i = 0; i < kMaxComponents; ++i) {
      const uint64_t bits =
          tags_.Integer(Tag::kBitsPerSample, i).value_or(first_bits);
      page_.bits[i] = bits <= kMaxBits ? static_cast<uint8_t>(bits) : 0;
    }
    return has_bits ? Ok() : WarnMissing(Tag::kBitsPerSample);
  }

  Photometric DefaultPhotometric() const {
    if (page_.samples < 3) return Photometric::kBlackIsZero;
    if (page_.samples == 4) return Photometric::kSeparated;
    const bool ycbcr =
        page_.samples == 3 && (page_.old_style || !page_.planar());
    return ycbcr ? Photometric::kYCbCr : Photometric::kRgb;
  }

  Status ReadPhotometric() {
    if (!tags_.Has(Tag::kPhotometric)) {
      SLUICE_RETURN_IF_ERROR(WarnMissing(Tag::kPhotometric));
    }
    SLUICE_ASSIGN_OR_RETURN(
        const uint64_t value,
        tags_.IntegerIn(context_, Tag::kPhotometric, 0,
                        std::numeric_limits<uint16_t>::max(),
                        static_cast<uint64_t>(DefaultPhotometric())));
    page_.photometric = static_cast<Photometric>(value);
    page_.dng = tags_.Has(Tag::kDngVersion) || IsSensorData(value);
    // Writers of Compression 6 often named what went into their encoder.
    if (page_.photometric == Photometric::kRgb && page_.samples == 3 &&
        defaults_.suggests_ycbcr) {
      page_.photometric = Photometric::kYCbCr;
      return context_.Deviation(Code::kTiffBadTag,
                                tags_.OffsetOf(Tag::kPhotometric),
                                {"the page says RGB, but holds YCbCr"});
    }
    return Ok();
  }

  Status ReadSubsampling() {
    if (page_.photometric != Photometric::kYCbCr || page_.samples < 3) {
      return Ok();
    }
    constexpr Tag kTag = Tag::kYCbCrSubSampling;
    SLUICE_ASSIGN_OR_RETURN(const uint64_t horizontal,
                            tags_.IntegerIn(context_, kTag, 1, 4, 2, 0));
    SLUICE_ASSIGN_OR_RETURN(const uint64_t vertical,
                            tags_.IntegerIn(context_, kTag, 1, 4, 2, 1));
    page_.subsampling = {static_cast<uint8_t>(horizontal),
                         static_cast<uint8_t>(vertical)};
    page_.grid.chroma_first = page_.planar();
    SLUICE_ASSIGN_OR_RETURN(
        const uint64_t positioning,
        tags_.IntegerIn(context_, Tag::kYCbCrPositioning, 1, 2, 1));
    page_.cosited = positioning == 2;
    return page_.old_style ? Ok() : CheckSubsampling();
  }

  // Technical Note 2, "Changes to Section 21".
  Status CheckSubsampling() {
    const auto [horizontal, vertical] = page_.subsampling;
    const char* fault = nullptr;
    if (!std::has_single_bit(horizontal) || !std::has_single_bit(vertical)) {
      fault = "YCbCrSubSampling is {}, {}, but TIFF has no factor of 3";
    } else if (vertical > horizontal) {
      fault =
          "YCbCrSubSampling is {}, {}, but TIFF forbids a vertical factor "
          "larger than the horizontal";
    }
    if (fault == nullptr) return Ok();
    return context_.Deviation(Code::kTiffSampling,
                              tags_.OffsetOf(Tag::kYCbCrSubSampling),
                              {fault, horizontal, vertical});
  }

  Status WarnMissing(Tag tag) {
    return context_.Warn(Severity::kDeviation, tags_.Missing(tag));
  }

  Context& context_;
  const PageTags& tags_;
  OldStyleDefaults defaults_;
  PageFormat page_;
};

}  // namespace

std::optional<Refusal> RefuseSamples(const PageTags& tags) {
  const uint64_t samples = tags.Integer(Tag::kSamplesPerPixel).value_or(0);
  if (samples > kMaxComponents) {
    return Refusal{Code::kTiffBadTag, tags.OffsetOf(Tag::kSamplesPerPixel),
                   SLUICE_REFUSAL("{} samples per pixel, more than 255"),
                   samples};
  }
  enum Format : uint8_t { kUnsigned = 1, kSigned, kFloat, kUndefined };
  for (size_t i = 0; i < (samples > 0 ? samples : kMaxComponents); ++i) {
    const uint64_t format =
        tags.Integer(Tag::kSampleFormat, i).value_or(kUnsigned);
    if (format == kUnsigned || format == kUndefined) continue;
    RefusalTexts texts = SLUICE_REFUSAL("SampleFormat {}, not unsigned");
    if (format == kSigned) texts = SLUICE_REFUSAL("SampleFormat {} (signed)");
    if (format == kFloat)
      texts = SLUICE_REFUSAL("SampleFormat {} (floating point)");
    return Refusal{Code::kTiffSampleFormat, tags.OffsetOf(Tag::kSampleFormat),
                   texts, format};
  }
  return std::nullopt;
}

Result<PageFormat> ReadPage(Context& context, const PageTags& tags,
                            const std::optional<OldStyleDefaults>& old_style) {
  return PageReader(context, tags, old_style).Read();
}

DensityUnit ResolutionUnit(const PageTags& tags) {
  switch (tags.Integer(Tag::kResolutionUnit).value_or(2)) {
    case 1:
      return DensityUnit::kAspectRatio;
    case 2:
      return DensityUnit::kPerInch;
    case 3:
      return DensityUnit::kPerCentimeter;
    default:
      return DensityUnit::kUnknown;
  }
}

}  // namespace sluice::tiff
