// Cuts a file of each process at every byte. It does without GoogleTest so
// that it runs under MSan.

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/require.h"

namespace sluice::test {
namespace {

void CutEverywhere(const std::string& name, const JpegSpec& spec) {
  std::fprintf(stderr, "%s\n", name.c_str());
  const JpegFile file = BuildJpeg(spec);
  const std::vector<uint8_t> bytes = file.Bytes();
  const size_t first_data = file.TailOffsetOf(marker::kSos);
  const Recording whole = DecodeEveryWay(bytes);
  Require(whole.status.ok() && whole.warnings.empty(), "the file is sound");

  for (size_t size = 0; size < bytes.size(); ++size) {
    const std::string at = " at a cut after " + std::to_string(size) + " bytes";
    const Recording cut = DecodeEveryWay(std::span(bytes).first(size));
    if (size < first_data) {
      Require(cut.status.kind() == StatusKind::kInvalid, "not refused" + at);
      continue;
    }
    // With no height and no row, there is no picture to make up.
    if (spec.dnl && !cut.status.ok()) {
      Require(cut.pixels.height == 0, "rows are thrown away" + at);
      continue;
    }
    Require(cut.status.ok(), cut.status.ToString() + at);
    Require(!cut.warnings.empty(), "no warning" + at);
    Require(spec.dnl || cut.height == whole.height, "wrong height" + at);
    const uint32_t comparable = std::min(cut.height, whole.height);
    for (uint32_t y = 0; y < comparable; ++y) {
      Require(cut.IsRowDamaged(y) ||
                  std::ranges::equal(cut.pixels.row(y), whole.pixels.row(y)),
              "row " + std::to_string(y) + " is wrong but called real" + at);
    }
  }
}

}  // namespace
}  // namespace sluice::test

int main() {
  using sluice::test::CutEverywhere;
  using sluice::test::Process;
  CutEverywhere("baseline", {.width = 19, .height = 50, .quantizer = 24});
  CutEverywhere("restarts", {.width = 19,
                             .height = 20,
                             .sampling = {{2, 1}, {}, {}},
                             .restart_interval = 1,
                             .quantizer = 24});
  CutEverywhere("progressive", {.width = 19,
                                .height = 18,
                                .process = Process::kProgressive,
                                .quantizer = 16});
  CutEverywhere("arithmetic", {.width = 19,
                               .height = 34,
                               .arithmetic = true,
                               .restart_interval = 4,
                               .quantizer = 24});
  CutEverywhere("progressive arithmetic", {.width = 17,
                                           .height = 10,
                                           .process = Process::kProgressive,
                                           .arithmetic = true,
                                           .quantizer = 16});
  for (const bool arithmetic : {false, true}) {
    CutEverywhere(arithmetic ? "lossless arithmetic" : "lossless",
                  {.width = 7,
                   .height = 9,
                   .precision = 12,
                   .process = Process::kLossless,
                   .arithmetic = arithmetic,
                   .sampling = {{}, {}, {}},
                   .restart_interval = 4,
                   .predictor = 4});
  }
  CutEverywhere(
      "hierarchical",
      {.width = 11,
       .height = 10,
       .sampling = {{}},
       .differential_frames = {{Process::kExtended}, {Process::kLossless}}});
  CutEverywhere("DNL",
                {.width = 12, .height = 20, .sampling = {{}}, .dnl = true});
  return 0;
}
