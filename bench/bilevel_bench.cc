// The fax and JBIG decoders against libtiff and jbigkit, and at their worst.
// Each side decodes from memory into one packed page.

#include <benchmark/benchmark.h>

#include <cstdint>
#include <functional>
#include <vector>

#include "bench/support/compare.h"
#include "tests/support/bilevel/bitmap.h"
#include "tests/support/bilevel/page_run.h"
#include "tests/support/bilevel/references.h"
#include "tests/support/require.h"

namespace sluice::bench {
namespace {

using test::Bitmap;
using test::JbigkitSettings;
using test::Require;

class PageCopier : public RasterSink {
 public:
  explicit PageCopier(Bitmap& page) : rest_(page.bytes) {}

  Status WriteBits(Bytes row) override {
    CopyTo(row, rest_);
    rest_ = rest_.subspan(row.size());
    return Ok();
  }

  Status WriteRow(PlanarRow<uint8_t>) override { test::Fail("WriteRow"); }
  Status WriteRow(PlanarRow<uint16_t>) override { test::Fail("WriteRow"); }
  Status MarkDamaged(uint32_t, uint32_t) override { test::Fail("damage"); }
  Status SetHeight(uint32_t) override { test::Fail("SetHeight"); }

 private:
  std::span<uint8_t> rest_;
};

// With the default limits.
Status DecodeBilevel(Bytes data, Coding coding, Bitmap& out) {
  Sink sink;
  Context context({}, sink);
  PageCopier copier(out);
  test::PageClient client(copier, Want::kPixels);
  SLUICE_ASSIGN_OR_RETURN(const Owned<Codec> decoder,
                          client.Begin(context, coding,
                                       {static_cast<uint32_t>(out.width),
                                        static_cast<uint32_t>(out.height)}));
  SLUICE_RETURN_IF_ERROR(decoder->Push(ByteReader(data, 0)).Get());
  return decoder->Finish(data.size()).Get();
}

void RacePage(benchmark::State& state, const Bitmap& page, Bytes data,
              Coding coding, const std::function<void(Bitmap&)>& reference) {
  Bitmap ours = Bitmap::Blank(page.width, page.height);
  Bitmap theirs = ours;
  Status status;
  Compare(state, {{"sluice",
                   [&](size_t) { status = DecodeBilevel(data, coding, ours); }},
                  {coding == Coding::kJbig ? "jbigkit" : "libtiff",
                   [&](size_t) { reference(theirs); }}});
  Require(status.ok() && ours == page && theirs == page, "both give the page");
}

const Bitmap& SharedTextPage() {
  static const Bitmap page = test::TextPage();
  return page;
}

void AgainstLibtiff(benchmark::State& state, Coding coding) {
  const test::LibtiffPage tiff(SharedTextPage(), coding);
  RacePage(state, SharedTextPage(), tiff.CodedData(), coding,
           [&](Bitmap& out) { tiff.Decode(out.bytes); });
}

void AgainstJbigkit(benchmark::State& state, const JbigkitSettings& settings) {
  const std::vector<uint8_t> data =
      EncodeWithJbigkit(SharedTextPage(), settings);
  RacePage(state, SharedTextPage(), data, Coding::kJbig,
           [&](Bitmap& out) { out = test::DecodeWithJbigkit(data); });
}

// Runs until the page ends or meets the work limit.
void TimeCostlyPage(benchmark::State& state, Bytes data, Coding coding,
                    int width, int height) {
  Bitmap out = Bitmap::Blank(width, height);
  Status status;
  const std::vector<double> seconds = Compare(
      state,
      {{"sluice", [&](size_t) { status = DecodeBilevel(data, coding, out); }}});
  Require(status.ok() || status.code() == Code::kWorkLimit,
          "the page is valid");
  state.counters["ns_per_pixel"] = seconds[0] * 1e9 / width / height;
  state.SetLabel(status.ok() ? "decoded" : "refused");
}

// A megabyte of the shortest code, each bit of it a row.
void CostlyMmr(benchmark::State& state, int width, int height) {
  TimeCostlyPage(state, std::vector<uint8_t>(1 << 20, 0xFF), Coding::kMmr,
                 width, height);
}

// A halftone costs next to no bytes, and no short cut applies to it.
void CostlyJbig(benchmark::State& state, int width, int height,
                const JbigkitSettings& settings) {
  Bitmap page = Bitmap::Blank(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) page.Set(x, y, (x + y) % 3 == 0 ? 1 : 0);
  }
  TimeCostlyPage(state, EncodeWithJbigkit(page, settings), Coding::kJbig, width,
                 height);
}

BENCHMARK_CAPTURE(AgainstLibtiff, mh, Coding::kMh);
BENCHMARK_CAPTURE(AgainstLibtiff, mr, Coding::kMr);
BENCHMARK_CAPTURE(AgainstLibtiff, mmr, Coding::kMmr);
BENCHMARK_CAPTURE(AgainstJbigkit, t85, {.max_move = 127, .options = 0x08});
BENCHMARK_CAPTURE(AgainstJbigkit, two_line, {.options = 0x48});
BENCHMARK_CAPTURE(
    AgainstJbigkit, layers,
    {.top_layer = 3, .stripe_rows = 16, .max_move = 8, .options = 0x1C});
BENCHMARK_CAPTURE(CostlyMmr, wide, 1 << 14, 1 << 14);
BENCHMARK_CAPTURE(CostlyMmr, narrow, 1, 1 << 23);
BENCHMARK_CAPTURE(CostlyJbig, one_layer, 2048, 2048, {.max_move = 8});
BENCHMARK_CAPTURE(CostlyJbig, layers, 2048, 2048,
                  {.top_layer = 6, .max_move = 8, .options = 0x14});
BENCHMARK_CAPTURE(CostlyJbig, narrow, 1, 1 << 22, {.stripe_rows = 1 << 22});

}  // namespace
}  // namespace sluice::bench

BENCHMARK_MAIN();
