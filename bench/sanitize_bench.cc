// Sanitizes the JPEGs of each folder beside libjpeg-turbo doing the work of
// `jpegtran -optimize -copy none` (with -progressive for progressive files),
// and prints the ratios of size and time.
//
//   sanitize_bench [--benchmark_...] FOLDER...
//
// The outputs' pixels are compared first. Every file must be a sound JPEG.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <vector>

// After <cstdio>, which it needs.
#include <jpeglib.h>

#include "bench/support/compare.h"
#include "bench/support/decoders.h"
#include "sluice/sanitizer.h"
#include "tests/support/files.h"
#include "tests/support/require.h"

namespace sluice::bench {
namespace {

struct UploadSet {
  std::string name;
  std::vector<File> files = {};
  double sluice_bytes = 0;
  double jpegtran_bytes = 0;
  double worst_size_ratio = 0;
  // Sluice, jpegtran, and Sluice streaming.
  std::vector<double> seconds = {};
};

struct AppendingSink : FileSink {
  Flow OnBytes(std::span<const uint8_t> bytes) override {
    file.insert(file.end(), bytes.begin(), bytes.end());
    return Flow::kContinue;
  }
  File file;
};

File SanitizeWithSluice(const File& file, bool stream) {
  AppendingSink sink;
  Sanitizer sanitizer({.stream = stream}, sink);
  test::Require(sanitizer.Push(file).ok() && sanitizer.Finish().ok(),
                "a file cannot be sanitized");
  return std::move(sink.file);
}

File TranscodeWithTurbo(const File& file) {
  jpeg_error_mgr errors = {};
  jpeg_decompress_struct source = {};
  jpeg_compress_struct target = {};
  source.err = target.err = jpeg_std_error(&errors);
  jpeg_create_decompress(&source);
  jpeg_create_compress(&target);
  jpeg_mem_src(&source, file.data(), file.size());
  jpeg_read_header(&source, TRUE);
  jvirt_barray_ptr* coefficients = jpeg_read_coefficients(&source);
  jpeg_copy_critical_parameters(&source, &target);
  target.optimize_coding = TRUE;
  if (source.progressive_mode != 0) jpeg_simple_progression(&target);

  // Roomy enough that libjpeg-turbo never replaces it.
  File output(2 * file.size() + 4096);
  unsigned char* data = output.data();
  unsigned long size = output.size();  // NOLINT(google-runtime-int)
  jpeg_mem_dest(&target, &data, &size);
  jpeg_write_coefficients(&target, coefficients);
  jpeg_finish_compress(&target);
  jpeg_destroy_compress(&target);
  jpeg_destroy_decompress(&source);
  test::Require(data == output.data(), "a transcoded file is too large");
  output.resize(size);
  return output;
}

UploadSet LoadUploads(const std::filesystem::path& folder) {
  UploadSet set = {(folder / "").parent_path().filename()};
  for (const std::string& path : test::ListDirectory(folder)) {
    if (!std::filesystem::is_regular_file(path)) continue;
    const File& file = set.files.emplace_back(test::ReadFile(path));
    const File ours = SanitizeWithSluice(file, /*stream=*/false);
    const auto their_size =
        static_cast<double>(TranscodeWithTurbo(file).size());
    File before;
    File after;
    test::Require(DecodeWithTurbo(file, {}, &before).status.ok() &&
                      DecodeWithTurbo(ours, {}, &after).status.ok() &&
                      before == after,
                  path + ": the pixels change");
    const auto our_size = static_cast<double>(ours.size());
    set.sluice_bytes += our_size;
    set.jpegtran_bytes += their_size;
    set.worst_size_ratio =
        std::max(set.worst_size_ratio, our_size / their_size);
  }
  test::Require(!set.files.empty(), folder.string() + ": no files");
  return set;
}

void TimeUploads(benchmark::State& state, UploadSet& set) {
  // A turn is a pass over the set, so that the branch predictor learns no file.
  const auto pass = [&set](auto rewrite) {
    return [&set, rewrite](size_t) {
      for (const File& file : set.files)
        benchmark::DoNotOptimize(rewrite(file));
    };
  };
  set.seconds = Compare(state, {{"sluice", pass([](const File& file) {
                                   return SanitizeWithSluice(file, false);
                                 })},
                                {"jpegtran", pass(TranscodeWithTurbo)},
                                {"stream", pass([](const File& file) {
                                   return SanitizeWithSluice(file, true);
                                 })}});
}

void PrintUploadTable(const std::vector<UploadSet>& sets) {
  std::printf("\n%-18s %10s %12s %8s %15s %8s %11s\n", "set", "Sluice ms",
              "jpegtran ms", "speed", "speed streaming", "size", "worst size");
  for (const UploadSet& set : sets) {
    if (set.seconds.empty()) continue;
    std::printf("%-18s %10.2f %12.2f %8.2f %15.2f %8.4f %11.4f\n",
                set.name.c_str(), 1e3 * set.seconds[0], 1e3 * set.seconds[1],
                set.seconds[1] / set.seconds[0],
                set.seconds[1] / set.seconds[2],
                set.sluice_bytes / set.jpegtran_bytes, set.worst_size_ratio);
  }
}

int RunSanitizeBench(const std::vector<std::string>& folders) {
  if (folders.empty()) {
    std::fprintf(stderr, "usage: sanitize_bench FOLDER...\n");
    return 2;
  }
  std::vector<UploadSet> sets(folders.size());
  for (size_t i = 0; i < sets.size(); ++i) {
    UploadSet& set = sets[i] = LoadUploads(folders[i]);
    benchmark::RegisterBenchmark(
        set.name.c_str(),
        [&set](benchmark::State& state) { TimeUploads(state, set); })
        ->Unit(benchmark::kMillisecond);
  }
  benchmark::RunSpecifiedBenchmarks();
  PrintUploadTable(sets);
  return 0;
}

}  // namespace
}  // namespace sluice::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  return sluice::bench::RunSanitizeBench({argv + 1, argv + argc});
}
