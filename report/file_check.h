// What `check` does with a file: one pass over it for the picture, and one more
// for each further page and each thumbnail.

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
  std::optional<Options> ChooseNextPart();

  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnThumbnail(const ThumbnailInfo& thumbnail) override;
  Flow OnPage(const PageInfo& page) override;

  bool first_pass() const { return part_.kind.empty(); }

  Options options_;
  Scope scope_;
  Part part_;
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
