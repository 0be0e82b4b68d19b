// Sanitizes the gain map, after the picture that it belongs to.
//
// Only the end of the input tells which page the gain map is. So the held input
// is decoded again for that page, which goes through a PictureBuilder like the
// picture, and is written into memory. Its own segments are all removed.

#ifndef REWRITE_SANITIZE_GAIN_MAP_PASS_H_
#define REWRITE_SANITIZE_GAIN_MAP_PASS_H_

#include <cstdint>
#include <optional>

#include "decoder/base/memory.h"
#include "rewrite/io/spool.h"
#include "rewrite/job/budgeted_decoder.h"
#include "rewrite/job/work_meter.h"
#include "rewrite/metadata/gain_map_metadata.h"
#include "rewrite/sanitize/picture_builder.h"
#include "sluice/sanitizer.h"

namespace sluice::rewrite {

class GainMapPass final : private Sink {
 public:
  // `options` and `picture` are those of the file's own picture. All that is
  // passed by reference but `options` must outlive the pass.
  GainMapPass(Budget& budget, const SanitizeOptions& options,
              const Geometry& picture, const Spool& input,
              GainMapMetadata& metadata, WorkMeter& meter, Spool& out);

  // Does a short piece of work. An error of kind kInvalid or kUnsupported is a
  // fault of the gain map alone.
  Status Step();

  bool done() const { return phase_ == Phase::kDone; }
  bool lossless() const { return builder_->lossless(); }

 private:
  enum class Phase : uint8_t { kStarting, kReading, kEnding, kWriting, kDone };

  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnHeight(uint32_t height) override;
  Flow OnRows(const Rows& rows) override;
  Flow OnCoefficients(const CoefficientRow& row) override;
  Flow OnMetadata(const Metadata& metadata) override;
  Flow OnWarning(const Warning& warning) override;

  Status Start();
  Status Decode();
  Status Begin(const ImageInfo& info, Request& request);
  Status WritePart();

  Budget* budget_;
  SanitizeOptions options_;
  const Geometry* picture_;
  const Spool* input_;
  GainMapMetadata* metadata_;
  WorkMeter* meter_;
  Spool* out_;
  Phase phase_ = Phase::kStarting;
  uint64_t offset_ = 0;
  Hindsight hindsight_;
  Owned<PictureBuilder> builder_;
  Owned<BudgetedDecoder> decoder_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_GAIN_MAP_PASS_H_
