// Makes one sanitized picture from a decoder's events: the file's own picture,
// or its gain map. It plans at the header, and then passes coefficients or rows
// to a PictureOutput, through a PixelPath if they must change.

#ifndef REWRITE_SANITIZE_PICTURE_BUILDER_H_
#define REWRITE_SANITIZE_PICTURE_BUILDER_H_

#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/io/byte_writer.h"
#include "rewrite/job/work_meter.h"
#include "rewrite/sanitize/picture_output.h"
#include "rewrite/sanitize/pixel_path.h"
#include "rewrite/sanitize/plan.h"
#include "rewrite/sanitize/profile_choice.h"
#include "sluice/sanitizer.h"

namespace sluice::rewrite {

class PictureBuilder {
 public:
  // A gain map follows the geometry of its `picture`, which is otherwise null.
  // All that is passed must outlive the builder.
  PictureBuilder(Budget& budget, const SanitizeOptions& options,
                 Hindsight& hindsight, WorkMeter& meter,
                 const Geometry* picture = nullptr)
      : budget_(&budget),
        options_(&options),
        hindsight_(&hindsight),
        meter_(&meter),
        followed_(picture),
        profile_(budget, options) {}

  Status Read(const Metadata& metadata);

  // Prepare takes the header. Unless the plan only surveys, Open must follow.
  Status Prepare(const ImageInfo& info, Request& request);
  // The output may write to `out` before it is sealed, if `may_begin_early`.
  Status Open(const Annotations& annotations, bool may_begin_early,
              ByteWriter& out, Request& request);

  Status Add(const CoefficientRow& run);
  Status Add(const Rows& rows);
  // Only until the output has begun.
  Status SetHeight(uint32_t height);
  // No more of the picture will come.
  Status Seal();

  // Every failure of a pass must go through here. It becomes StartOver if
  // another plan can do without the coefficients.
  Status Review(const Status& status);

  // These need Prepare.
  const ImageInfo& input() const { return input_; }
  const ImageInfo& written() const { return written_; }
  const Plan& plan() const { return plan_; }
  const ProfileChoice& profile() const { return profile_; }
  // Whether the output has the input's own coefficients or samples.
  bool lossless() const;

  // It is null until Open.
  PictureOutput* output() const { return output_.get(); }
  bool begun() const { return output_ != nullptr && output_->begun(); }

 private:
  void DescribeOutput();
  FrameQuantizers ChooseQuantizers() const;
  Status NoteQuantizers(const CoefficientRow& run);
  bool changes_pixels() const {
    return plan_.geometry.shrinks() || profile_.converter() != nullptr;
  }

  Budget* budget_;
  const SanitizeOptions* options_;
  Hindsight* hindsight_;
  WorkMeter* meter_;
  const Geometry* followed_;
  ProfileChoice profile_;
  // The picture is described as the header has it, as its pixels are shown, and
  // as the output has it.
  ImageInfo input_;
  ImageInfo shown_;
  ImageInfo written_;
  Plan plan_;
  // A table that has not come yet is all zeros.
  FrameQuantizers surveyed_ = {};
  ByteWriter* out_ = nullptr;
  Owned<PictureOutput> output_;
  Owned<PixelPath> pixels_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_PICTURE_BUILDER_H_
