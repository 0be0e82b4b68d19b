// What `check` does with a file: one pass over it for the picture, and one more
// for each thumbnail and each further page of a TIFF file. The further pages of
// a JPEG file share one pass, since a stream may have thousands.

#ifndef REPORT_FILE_CHECK_H_
#define REPORT_FILE_CHECK_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "report/findings.h"
#include "report/inspection.h"

namespace sluice::report {

class FileCheck final : public Inspection {
 public:
  enum class Scope : uint8_t {
    kWholeFile,
    kOnePart,  // The page or thumbnail that the options name.
  };

  FileCheck(const Options& options, Scope scope)
      : Inspection(options), options_(options), scope_(scope) {}

  // The findings are those of the passes that have ended.
  const Findings& findings() const { return findings_; }

  std::string Json(std::string_view file_name) const override {
    return CheckJson(file_name, findings_);
  }

 private:
  std::optional<Options> EndPass(Findings found, Decoder& decoder,
                                 uint64_t bytes_read) override;
  void EndPlaying(const Findings& found);
  std::optional<Options> ChooseNextPart();
  void RefuseMoreWork();

  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnThumbnail(const ThumbnailInfo& thumbnail) override;
  Flow OnPage(const PageInfo& page) override;
  Flow OnSegment(const Segment& segment) override;
  Flow OnWarning(const Warning& warning) override;
  Flow OnPictureEnd(const PictureEnd& end) override;

  bool first_pass() const { return part_.kind.empty(); }

  Options options_;
  Scope scope_;
  Part part_;
  // The file's first segment tells whether it is a plain JPEG file.
  std::optional<bool> is_jpeg_;
  // Whether this pass reads all further pages, and the current one has begun.
  bool playing_ = false;
  bool page_has_header_ = false;
  Findings findings_;
  uint32_t pages_ = 0;
  uint32_t thumbnails_ = 0;
  uint32_t next_page_ = 1;
  uint32_t next_thumbnail_ = 0;
  uint64_t work_ = 0;
  uint64_t allowance_ = 0;
};

}  // namespace sluice::report

#endif  // REPORT_FILE_CHECK_H_
