// What `sluice check` does with a file: one pass over it for the picture, and
// one more for each further page and each thumbnail.
//
//   FileCheck check(options, FileCheck::Scope::kWholeFile);
//   do {
//     check.pass_findings().Fail(PushAndFinish(file, check.decoder()));
//   } while (check.NextPass(file.size()));

#ifndef REPORT_FILE_CHECK_H_
#define REPORT_FILE_CHECK_H_

#include <cstdint>

#include "report/findings.h"
#include "sluice/decoder.h"

namespace sluice::report {

class FileCheck final : private Sink {
 public:
  enum class Scope : uint8_t {
    kWholeFile,
    kOnePart,  // The page or thumbnail that the options name.
  };

  FileCheck(const Options& options, Scope scope);

  FileCheck(const FileCheck&) = delete;
  FileCheck& operator=(const FileCheck&) = delete;

  // The caller feeds the file to this decoder, and adds how that ended here.
  Decoder& decoder() { return decoder_; }
  Findings& pass_findings() { return pass_findings_; }

  // Ends a pass that read `bytes_read`. Returns whether another is needed.
  bool NextPass(uint64_t bytes_read);

  // Of the passes that have ended.
  const Findings& findings() const { return findings_; }

 private:
  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnThumbnail(const ThumbnailInfo& thumbnail) override;
  Flow OnPage(const PageInfo& page) override;
  Flow OnWarning(const Warning& warning) override;

  bool first_pass() const { return part_.kind.empty(); }
  void EndPass(uint64_t bytes_read);

  Options options_;
  Scope scope_;
  Decoder decoder_;
  Part part_;
  Findings pass_findings_;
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
