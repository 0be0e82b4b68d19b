#include "tests/support/bilevel/page_run.h"

#include <utility>

#include "decoder/codec/fax/fax_decoder.h"
#include "decoder/codec/jbig/jbig_decoder.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

class PageRecorder : public RasterSink, public Sink {
 public:
  PageRecorder(const PageSetup& setup, PageRun& run)
      : setup_(setup), run_(run) {
    run_.page.width = setup.width;
  }

  Status WriteBits(Bytes row) override {
    Bitmap& page = run_.page;
    Require(row.size() == page.stride(), "a row has the page's width");
    Require(++page.height <= setup_.height, "no row is past the page");
    RequireInitialized(row);
    page.bytes.insert(page.bytes.end(), row.begin(), row.end());
    page.bytes.back() &= 0xFF << (page.stride() * 8 - page.width);
    return Log(1);
  }

  Status MarkDamaged(uint32_t first, uint32_t count) override {
    Require(count != 0 &&
                uint64_t{first} + count <= static_cast<uint64_t>(setup_.height),
            "damaged rows lie in the page");
    for (uint32_t i = 0; i < count; ++i) {
      run_.damaged_rows.push_back(static_cast<int>(first + i));
    }
    return Log(2);
  }

  Status Flush() override { return Log(3); }

  Flow OnWarning(const Warning& warning) override {
    run_.warnings.push_back(warning);
    return Log(4).ok() ? Flow::kContinue : Flow::kCancel;
  }

  Flow OnHeader(const ImageInfo&, Request&) override { Fail("OnHeader"); }
  Status WriteRow(PlanarRow<uint8_t>) override { Fail("WriteRow"); }
  Status WriteRow(PlanarRow<uint16_t>) override { Fail("WriteRow"); }
  Status SetHeight(uint32_t) override { Fail("SetHeight"); }

 private:
  Status Log(uint64_t event) {
    run_.event_digest = Mix(run_.event_digest + event);
    return Ok();
  }

  const PageSetup& setup_;
  PageRun& run_;
};

Status RunPage(Bytes data, const Chunking& chunking, const PageSetup& setup,
               RasterSink& sink, Context& context, PageRun& run) {
  PageClient client(sink, setup.want);
  const Size size = {static_cast<uint32_t>(setup.width),
                     static_cast<uint32_t>(setup.height)};
  SLUICE_ASSIGN_OR_RETURN(const Owned<Codec> codec,
                          client.Begin(context, setup.coding, size));
  Status status;
  chunking.Feed(data, [&](Bytes chunk, size_t offset) {
    status = codec->Push(ByteReader(chunk, offset)).Get();
    return status.ok();
  });
  SLUICE_RETURN_IF_ERROR(status);
  run.ended_early = codec->ended();
  run.rows_before_finish = run.page.height;
  SLUICE_RETURN_IF_ERROR(codec->Finish(data.size()).Get());
  run.end_offset = codec->end_offset().value_or(data.size() + 1);
  Require(run.end_offset <= data.size(), "the data ends");
  run.follows_t85 = !codec->traits().beyond_t85;
  return Ok();
}

}  // namespace

Result<Owned<Codec>> PageClient::Begin(Context& context, Coding coding,
                                       Size size) {
  SLUICE_RETURN_IF_ERROR(
      context.budget().AdmitPixels(CheckedSize(size.width) * size.height));
  const auto make = coding == Coding::kMh    ? bilevel::MakeMhCodec
                    : coding == Coding::kMr  ? bilevel::MakeMrCodec
                    : coding == Coding::kMmr ? bilevel::MakeMmrCodec
                                             : bilevel::MakeJbigCodec;
  SLUICE_ASSIGN_OR_RETURN(Owned<Codec> codec, make(context, *this));
  SLUICE_RETURN_IF_ERROR(codec->Begin({.size = size}).Get());
  return codec;
}

std::vector<std::string_view> PageRun::WarningNames() const {
  std::vector<std::string_view> names;
  names.reserve(warnings.size());
  for (const Warning& warning : warnings) {
    names.push_back(CodeName(warning.code()));
  }
  return names;
}

PageRun DecodePage(Bytes data, const PageSetup& setup,
                   const Chunking& chunking) {
  PageRun run;
  PageRecorder recorder(setup, run);
  Context context(setup.options, recorder);
  run.status = RunPage(data, chunking, setup, recorder, context, run);
  run.damaged = context.damaged();
  run.work = context.budget().work();
  run.peak_memory = context.budget().peak_memory();
  Require(context.budget().memory() == 0, "all memory is given back");
  Require(run.status.offset() <= data.size(), "an error lies in the data");
  if (!run.status.ok()) return run;
  Require(run.page.height == (setup.want == Want::kPixels ? setup.height : 0),
          "every wanted row is written");
  Require(run.damaged || run.damaged_rows.empty(), "damage has a warning");
  return run;
}

PageRun DecodePageEveryWay(Bytes data, const PageSetup& setup) {
  PageRun whole = DecodePage(data, setup);
  for (const Chunking& chunking :
       {Chunking::Bytewise(), Chunking::Seeded(Digest(data))}) {
    Require(DecodePage(data, setup, chunking) == whole,
            "chunking is invisible");
  }
  return whole;
}

}  // namespace sluice::test
