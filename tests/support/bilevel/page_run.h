// Runs a bi-level decoder with no container, and keeps all that it did.

#ifndef TESTS_SUPPORT_BILEVEL_PAGE_RUN_H_
#define TESTS_SUPPORT_BILEVEL_PAGE_RUN_H_

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "decoder/codec/codec.h"
#include "sluice/image_info.h"
#include "sluice/options.h"
#include "sluice/request.h"
#include "sluice/status.h"
#include "tests/support/bilevel/bitmap.h"
#include "tests/support/chunking.h"

namespace sluice::test {

// The least that a container must do for a bi-level codec.
class PageClient final : public CodecClient {
 public:
  PageClient(RasterSink& sink, Want want)
      : plan_{.sink = &sink, .demand = {.want = want}} {}

  Result<Owned<Codec>> Begin(Context& context, Coding coding, Size size);

 private:
  Task<Result<FramePlan>> OnFrame(const ImageInfo& /*frame*/) override {
    return plan_;
  }

  FramePlan plan_;
};

struct PageSetup {
  Coding coding;
  int width;
  int height;
  Want want = Want::kPixels;
  Options options = {};
};

struct PageRun {
  std::vector<std::string_view> WarningNames() const;

  friend bool operator==(const PageRun&, const PageRun&) = default;

  Status status;
  // As high as the rows that were written.
  Bitmap page;
  std::vector<int> damaged_rows;
  std::vector<Warning> warnings;
  bool damaged = false;
  // The state after the last byte, before Finish.
  bool ended_early = false;
  int rows_before_finish = 0;
  uint64_t end_offset = 0;
  bool follows_t85 = false;
  // Of the order of rows, marks, flushes and warnings.
  uint64_t event_digest = 0;
  uint64_t work = 0;
  uint64_t peak_memory = 0;
};

// Aborts if the decoder breaks a promise to its container.
PageRun DecodePage(std::span<const uint8_t> data, const PageSetup& setup,
                   const Chunking& chunking = Chunking::Whole());

// Also aborts unless every chunking gives the same.
PageRun DecodePageEveryWay(std::span<const uint8_t> data,
                           const PageSetup& setup);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_BILEVEL_PAGE_RUN_H_
