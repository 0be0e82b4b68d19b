// What `info` does with a file. The first pass reads no coded data, so it
// cannot tell a file that is cut short inside a scan from one that lacks only
// EOI. For such a file a second pass decodes the scans. If that pass fails, for
// example over a limit, the first description stands and the file counts as
// cut.

#ifndef REPORT_FILE_INFO_H_
#define REPORT_FILE_INFO_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "report/description.h"
#include "report/inspection.h"

namespace sluice::report {

struct InfoOptions {
  Options decode = {};
  // The first pass makes no pixels, so their limit applies to it only if the
  // user chose that limit.
  bool max_pixels_given = false;
  bool list_segments = false;
};

// Fills in a Description, in bounded memory.
class FileInfo final : public Inspection {
 public:
  explicit FileInfo(const InfoOptions& options);

  // The description is complete after the last pass.
  const Description& description() const { return description_; }

  std::string Json(std::string_view file_name) const override {
    return InfoJson(file_name, description_);
  }

 private:
  void BeginDescription();
  std::optional<Options> EndPass(Findings found, Decoder& decoder,
                                 uint64_t bytes_read) override;

  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnHeight(uint32_t height) override;
  Flow OnScanEnd(const ScanInfo& scan) override;
  Flow OnSegment(const Segment& segment) override;
  Flow OnMetadata(const Metadata& metadata) override;
  Flow OnField(const Field& field) override;
  Flow OnThumbnail(const ThumbnailInfo& thumbnail) override;
  Flow OnPage(const PageInfo& page) override;

  Description::Text Keep(std::string_view bytes);

  InfoOptions options_;
  Description description_;
  // During a second pass, this holds the result of the first.
  std::optional<Description> first_description_;
  size_t text_room_ = 0;
};

}  // namespace sluice::report

#endif  // REPORT_FILE_INFO_H_
