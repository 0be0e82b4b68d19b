// MH, MR, MMR and JBIG data.

#include <utility>

#include "decoder/codec/fax/fax_decoder.h"
#include "decoder/codec/jbig/jbig_decoder.h"
#include "decoder/container/spiff/directory.h"
#include "decoder/container/spiff/payload.h"
#include "decoder/output/output.h"

namespace sluice::spiff {
namespace {

Coding BilevelCodingOf(Compression compression) {
  if (compression == Compression::kMh) return Coding::kMh;
  if (compression == Compression::kMr) return Coding::kMr;
  return compression == Compression::kMmr ? Coding::kMmr : Coding::kJbig;
}

class BilevelPayload final : public Payload {
 public:
  BilevelPayload(Context& context, const PayloadPlan& plan)
      : context_(context), plan_(plan) {}

  Status Init() {
    const Coding coding = BilevelCodingOf(plan_.picture.compression);
    SLUICE_RETURN_IF_ERROR(context_.Require(
        coding == Coding::kJbig ? Feature::kJbig : Feature::kFax,
        plan_.offset));
    SLUICE_ASSIGN_OR_RETURN(const ImageInfo info,
                            DescribeAsDeclared(plan_.picture, coding));
    SLUICE_ASSIGN_OR_RETURN(
        output_, Output::Begin(context_, info, /*codec_scales=*/false));
    bilevel::Page page = {info.width, info.height, output_.get(),
                          output_->demand().want};
    if (plan_.directory != nullptr) {
      page.other_data_offset =
          plan_.directory->indirect().FirstLocationAfter(plan_.offset);
    }
    if (coding != Coding::kJbig) {
      SLUICE_ASSIGN_OR_RETURN(codec_,
                              bilevel::MakeFaxDecoder(context_, coding, page));
      return Ok();
    }
    SLUICE_ASSIGN_OR_RETURN(Owned<bilevel::JbigDecoder> jbig,
                            bilevel::MakeJbigDecoder(context_, page));
    jbig_ = jbig.get();
    codec_ = std::move(jbig);
    return Ok();
  }

  Status Push(ByteReader input) override { return codec_->Push(input); }

  Status Finish(uint64_t end_offset) override {
    SLUICE_RETURN_IF_ERROR(codec_->Finish(end_offset));
    SLUICE_RETURN_IF_ERROR(output_->End());
    if (plan_.picture.profile == Profile::kBilevelFax && jbig_ != nullptr &&
        !jbig_->follows_t85()) {
      SLUICE_RETURN_IF_ERROR(context_.Deviation(
          Code::kSpiffProfile, plan_.offset,
          {"SPIFF profile 3 allows JBIG only as T.85 limits it"}));
    }
    return ReportImageData(context_, plan_,
                           this->end_offset().value_or(end_offset));
  }

  std::optional<uint64_t> end_offset() const override {
    return codec_->ended() ? std::optional(codec_->end_offset()) : std::nullopt;
  }

 private:
  Context& context_;
  PayloadPlan plan_;
  Owned<Output> output_;
  Owned<bilevel::PageDecoder> codec_;
  // The same as `codec_`, or null for fax data.
  const bilevel::JbigDecoder* jbig_ = nullptr;
};

}  // namespace

Result<Owned<Payload>> OpenBilevelPayload(Context& context,
                                          const PayloadPlan& plan) {
  SLUICE_ASSIGN_OR_RETURN(
      Owned<BilevelPayload> payload,
      MakeOwned<BilevelPayload>(context.budget(), context, plan));
  SLUICE_RETURN_IF_ERROR(payload->Init());
  return Owned<Payload>(std::move(payload));
}

}  // namespace sluice::spiff
