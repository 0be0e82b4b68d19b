#include "rewrite/convert/source_siting.h"

#include <algorithm>
#include <variant>

#include "decoder/syntax/spiff_codes.h"
#include "decoder/syntax/tiff_tags.h"
#include "rewrite/container/siting.h"
#include "rewrite/convert/decoder_input.h"
#include "rewrite/job/budgeted_decoder.h"

namespace sluice::rewrite {
namespace {

class CoefficientReader final : private Sink {
 public:
  CoefficientReader(Budget& budget, const Options& options, BlockStore& store)
      : budget_(&budget), store_(&store), decoder_(budget, options, *this) {}

  BudgetedDecoder& decoder() { return decoder_; }

 private:
  Flow OnHeader(const ImageInfo& info, Request& request) override {
    request.want = Want::kCoefficients;
    const std::optional<Frame> frame = Frame::For(info);
    if (frame && frame->components == store_->frame().components) {
      return Flow::kContinue;
    }
    return decoder_.CancelOnError(
        Unsupported(Code::kCannotConvert, budget_->position(),
                    {"the strips or tiles are not made of whole MCUs"}));
  }

  Flow OnCoefficients(const CoefficientRow& row) override {
    return decoder_.CancelOnError(AddToConverted(row, *store_));
  }

  Budget* budget_;
  BlockStore* store_;
  BudgetedDecoder decoder_;
};

}  // namespace

Status AddToConverted(const CoefficientRow& row, BlockStore& store) {
  const Status status = store.Add(row);
  if (status.code() != Code::kOutputUnavailable) return status;
  return Unsupported(Code::kCannotConvert, status.offset(),
                     {"the strips or tiles differ in their quantisers"});
}

Status SourceSiting::Read(const Segment& segment, Container source) {
  // A SPIFF entry has its marker, its length and half its tag before these.
  constexpr uint64_t kSpiffTagOffset = 6;
  const bool spiff = source == Container::kSpiff;
  const uint32_t tag =
      spiff ? static_cast<uint32_t>(spiff::Tag::kRegistration)
            : static_cast<uint32_t>(tiff::Tag::kYCbCrPositioning);
  if (segment.kind != SegmentKind::kEntry || segment.tag != tag) return Ok();
  return tags_.PushBack(*budget_,
                        segment.offset + (spiff ? kSpiffTagOffset : 0));
}

void SourceSiting::Read(const Field& field) {
  const auto* value = std::get_if<int64_t>(&field.value);
  if (value == nullptr) return;
  if (field.group == "tiff" && field.name == "photometric")
    tagged_ycbcr_ = *value == 6;
  if (field.group == "tiff" && field.name == "ycbcr_positioning") {
    cosited_ = *value == 2;
  }
  const auto component = static_cast<size_t>(field.index);
  if (field.group != "spiff_registration" || component >= stated_.size())
    return;
  stated_[component] |=
      static_cast<uint8_t>(field.name == "down" ? *value << 4 : *value);
  stated_count_ = component + 1;
}

bool SourceSiting::Describe(CodedImage& picture) const {
  const ImageInfo& info = picture.info;
  const bool cosited =
      cosited_ && tagged_ycbcr_ && info.color_space == ColorSpace::kYCbCr &&
      !info.has_coefficients && CenteredRegistration(info) != Registration{};
  if (!cosited && (stated_count_ < 2 || info.component_count < 2)) return true;
  Registration registration = {};
  for (size_t i = 0; i < info.component_count; ++i) {
    const bool stated = cosited ? i == 1 || i == 2 : i < stated_count_;
    const std::optional<uint8_t> shift =
        stated ? stated_[i] : CenteredShift(info, i);
    if (!shift) return false;
    registration[i] = *shift;
  }
  picture.registration = registration;
  return true;
}

Status SourceSiting::ReadCoefficients(const Spool& input, Options options,
                                      BlockStore& store) {
  constexpr std::array<uint8_t, 2> kUnknownTag = {0xFF, 0xFF};
  // The first decode has judged the file.
  options.strict = false;
  CoefficientReader reader(*budget_, options, store);
  DecoderInput masked(reader.decoder());
  std::ranges::sort(tags_);
  for (const uint64_t tag : tags_) {
    if (tag < masked.size()) continue;
    input.CopyRange(masked.size(), tag - masked.size(), masked);
    masked.Write(kUnknownTag);
    SLUICE_RETURN_IF_ERROR(masked.status());
  }
  input.CopyRange(masked.size(), input.size(), masked);
  return masked.Finish();
}

}  // namespace sluice::rewrite
