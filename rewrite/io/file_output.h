// The way out to the caller's sink.

#ifndef REWRITE_IO_FILE_OUTPUT_H_
#define REWRITE_IO_FILE_OUTPUT_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "decoder/base/budget.h"
#include "rewrite/io/active_content.h"
#include "rewrite/io/byte_writer.h"
#include "sluice/file_sink.h"

namespace sluice::rewrite {

// Gathers small writes, and scans every byte before it leaves. The end of the
// buffer is held back each time, so that no signature is cut in two.
class FileOutput final : public ByteWriter {
 public:
  // With no sink, only scans. If `refuse_active_content`, a signature is an
  // error, and never reaches the sink.
  FileOutput(const Budget& budget, FileSink* sink, std::string_view media_type,
             bool refuse_active_content)
      : budget_(&budget),
        sink_(sink),
        media_type_(media_type),
        refuse_active_content_(refuse_active_content) {}

  // Delivers the last bytes.
  Status Close();

  // Takes over what a trial run of the same file found, and fails if that is
  // anything.
  Status RefuseFindingsOf(const FileOutput& trial);

  std::string_view media_type() const { return media_type_; }
  uint64_t delivered() const { return delivered_; }
  const ActiveContentScanner& scanner() const { return scanner_; }

 private:
  Status Take(Bytes bytes) override;
  Status Deliver(size_t count);
  Status RefuseFindings() const;

  const Budget* budget_;
  FileSink* sink_;
  std::string_view media_type_;
  bool refuse_active_content_;
  ActiveContentScanner scanner_;
  uint64_t delivered_ = 0;
  size_t filled_ = 0;
  std::array<uint8_t, (32 << 10) + ActiveContentScanner::kLookahead> buffer_ =
      {};
};

}  // namespace sluice::rewrite

#endif  // REWRITE_IO_FILE_OUTPUT_H_
