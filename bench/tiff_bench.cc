// TIFF against libtiff, memory from a pipe, and the most expensive files.
//
//   tiff_bench [benchmark flags] [FILE...]
//
// Each FILE, a chunky YCbCr or RGB TIFF, is compared as the built-in ones are.

#include <benchmark/benchmark.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "bench/support/compare.h"
#include "sluice/decoder.h"
#include "tests/support/files.h"
#include "tests/support/require.h"
#include "tests/support/tiff/builder.h"
#include "tests/support/tiff/hostile_files.h"
#include "tests/support/tiff/libtiff_reference.h"

namespace sluice::bench {
namespace {

namespace tag = test::tiff_tag;
using test::Require;
using test::TiffSpec;
using TiffBytes = std::vector<uint8_t>;
using TiffMaker = std::function<TiffBytes()>;

class RgbSink final : public Sink {
 public:
  // Null drops the rows as they come.
  explicit RgbSink(std::vector<uint8_t>* pixels) : pixels_(pixels) {}

  Flow OnHeader(const ImageInfo& info, Request& request) override {
    request.format = PixelFormat::kRgb8;
    pixel_count_ = uint64_t{info.width} * info.height;
    if (pixels_ != nullptr) {
      pixels_->resize(pixel_count_ * 3);
      request.buffer = *pixels_;
    }
    return Flow::kContinue;
  }

  double pixel_count() const { return static_cast<double>(pixel_count_); }

 private:
  std::vector<uint8_t>* pixels_;
  uint64_t pixel_count_ = 0;
};

Status DecodeWhole(const TiffBytes& file, Sink& sink) {
  Decoder decoder({}, sink);
  const Status status = decoder.Push(file);
  return status.ok() ? decoder.Finish() : status;
}

// Repeats the segments of a small page, each stored anew, to fill a large one.
test::TiffPage Enlarged(TiffSpec spec, int width, int height) {
  spec.shared_tables = true;
  spec.width = spec.tile_width == 0 ? width : 512;
  spec.height = spec.tile_width == 0 ? 128 : 512;
  test::TiffPage page = BuildTiffPage(spec);
  const size_t distinct = page.blobs.size();
  const int across =
      spec.tile_width == 0 ? 1 : (width - 1) / spec.tile_width + 1;
  page.blobs.resize(size_t{1} * across * ((height - 1) / spec.rows + 1));
  for (size_t i = distinct; i < page.blobs.size(); ++i) {
    page.blobs[i] = page.blobs[i % distinct];
  }
  return page.SetLong(tag::kImageWidth, width)
      .SetLong(tag::kImageLength, height)
      .ListSegments(spec.tile_width != 0);
}

void AgainstLibtiff(benchmark::State& state, const TiffMaker& make) {
  const TiffBytes file = make();
  std::vector<uint8_t> ours;
  test::Raster theirs;
  const auto sluice = [&](size_t) {
    RgbSink sink(&ours);
    Require(DecodeWhole(file, sink).ok(), "Sluice decodes the file");
  };
  const auto libtiff = [&](size_t) { DecodeWithLibtiff(file, 0, theirs); };
  Compare(state, {{"sluice", sluice}, {"libtiff", libtiff}});
  Require(ours == theirs.bytes, "the pixels are libtiff's");
}

// Returns the reading end of a pipe that a child process writes `file` to.
int StartWriter(std::span<const uint8_t> file) {
  std::array<int, 2> ends = {};
  Require(pipe(ends.data()) == 0, "a pipe is made");
  const pid_t child = fork();
  Require(child >= 0, "a process is made");
  if (child != 0) {
    close(ends[1]);
    return ends[0];
  }
  close(ends[0]);
  while (!file.empty()) {
    const ssize_t written = write(ends[1], file.data(), file.size());
    if (written <= 0) _exit(1);
    file = file.subspan(written);
  }
  _exit(0);
}

void FromPipe(benchmark::State& state, bool directory_first) {
  constexpr int kSide = 10'000;
  constexpr int kTile = 256;
  const TiffBytes file =
      test::TiffFile{
          {Enlarged({.tile_width = kTile, .rows = kTile}, kSide, kSide)},
          directory_first}
          .Bytes();
  double peak = 0;
  for ([[maybe_unused]] auto iteration : state) {
    const int input = StartWriter(file);
    RgbSink sink(nullptr);
    Decoder decoder({}, sink);
    std::vector<uint8_t> chunk(size_t{64} << 10);
    for (ssize_t size = 0;
         (size = read(input, chunk.data(), chunk.size())) > 0;) {
      Require(decoder.Push(std::span(chunk).first(size)).ok(), "it decodes");
    }
    Require(decoder.Finish().ok() && !decoder.summary().damaged, "it is whole");
    peak = static_cast<double>(decoder.summary().peak_memory);
    close(input);
    wait(nullptr);
  }
  state.counters["file_MB"] = static_cast<double>(file.size()) / 1e6;
  state.counters["peak_MB"] = peak / 1e6;
  state.counters["peak/tile_row"] = peak / (3.0 * kSide * kTile);
}

// A file of up to 1 MB may cost five ordinary progressive pictures of its size,
// plus 0.1 s. "of_allowed" is the share of that it takes.
void Hostile(benchmark::State& state, const TiffMaker& make) {
  const TiffBytes file = make();
  Require(file.size() <= 1'000'000, "the file is small");
  constexpr int kSide = 512;
  const TiffBytes ordinary =
      test::BuildJpeg({.width = kSide,
                       .height = kSide,
                       .process = test::Process::kProgressive})
          .Bytes();
  RgbSink sink(nullptr);
  RgbSink ordinary_sink(nullptr);
  Status status;
  const std::vector<double> seconds = Compare(
      state, {{"hostile", [&](size_t) { status = DecodeWhole(file, sink); }},
              {"ordinary", [&](size_t) {
                 Require(DecodeWhole(ordinary, ordinary_sink).ok(),
                         "it decodes");
               }}});
  const double allowed =
      5 * seconds[1] * sink.pixel_count() / (kSide * kSide) + 0.1;
  state.counters["of_allowed"] = seconds[0] / allowed;
  state.SetLabel(std::string(CodeName(status.code())));
}

template <typename Run, typename Argument>
void Add(const std::string& name, Run run, const Argument& argument,
         int iterations) {
  benchmark::RegisterBenchmark(name.c_str(), run, argument)
      ->Iterations(iterations)
      ->Unit(benchmark::kMillisecond);
}

void AddLayout(const std::string& name, const TiffSpec& spec) {
  // The directory comes last, as libtiff writes it.
  const TiffMaker make = [spec] {
    return test::TiffFile{{Enlarged(spec, 3000, 2048)}, false}.Bytes();
  };
  Add("libtiff/" + name, AgainstLibtiff, make, 9);
}

void AddBuiltIn() {
  const test::JpegSpec full = {.sampling = test::FullSampling(3)};
  AddLayout("strips-420", {});
  AddLayout("strips-rgb", {.rows = 8, .photometric = 2, .jpeg = full});
  AddLayout("tiles-256-420", {.tile_width = 256, .rows = 256});
  AddLayout("tiles-256-rgb",
            {.tile_width = 256, .rows = 256, .photometric = 2, .jpeg = full});
  AddLayout("tiles-16-420", {.tile_width = 16});
  Add("pipe/directory-first", FromPipe, true, 1);
  Add("pipe/directory-last", FromPipe, false, 1);
  for (const test::HostileTiff& hostile : test::HostileTiffs()) {
    Add("hostile/" + hostile.name, Hostile, hostile.make, 3);
  }
}

}  // namespace
}  // namespace sluice::bench

int main(int argc, char** argv) {
  namespace bench = sluice::bench;
  benchmark::Initialize(&argc, argv);
  bench::AddBuiltIn();
  for (const std::string path : std::span(argv, argc).subspan(1)) {
    const bench::TiffMaker read = [path] {
      return sluice::test::ReadFile(path);
    };
    bench::Add("file/" + path, bench::AgainstLibtiff, read, 9);
  }
  benchmark::RunSpecifiedBenchmarks();
}
