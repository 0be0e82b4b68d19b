#include "fuzz/support/coded_data.h"

#include <algorithm>
#include <array>

#include "fuzz/support/oracle.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/jpeg/scan_script.h"

namespace sluice::fuzz {
namespace {

using test::JpegFile;
using test::JpegPiece;
using test::Process;

constexpr std::array<uint8_t, 2> kScanSeparator = {0xFF, test::marker::kSos};

test::JpegSpec SelectedSpec(EntropyFamily family, uint8_t selector) {
  test::Random random(selector);
  const bool odd = selector % 2 == 1;
  test::JpegSpec spec =
      family == EntropyFamily::kLossless
          ? RandomSpec(Process::kLossless, odd, 20, random)
          : RandomSpec(odd ? Process::kProgressive : Process::kBaseline,
                       family == EntropyFamily::kArithmetic, 40, random);
  spec.tables = test::HuffmanTables::kComplete;
  spec.jfif = false;
  if (family != EntropyFamily::kLossless && random.OneIn(5))
    spec.precision = 12;
  if (random.OneIn(8)) {
    spec.differential_frames = {{spec.process}};
  } else {
    spec.dnl = random.OneIn(8);
  }
  return spec;
}

const JpegFile& SelectedFile(EntropyFamily family, uint8_t selector) {
  static std::array<std::array<JpegFile, 256>, 3> files;
  JpegFile& file = files[static_cast<int>(family)][selector];
  if (file.pieces.empty()) file = BuildJpeg(SelectedSpec(family, selector));
  return file;
}

}  // namespace

std::vector<uint8_t> WrapCodedData(EntropyFamily family,
                                   std::span<const uint8_t> input) {
  if (input.empty()) return {};
  JpegFile file = SelectedFile(family, input[0]);
  auto next = input.begin() + 1;
  for (JpegPiece& piece : file.pieces) {
    if (piece.marker != test::marker::kSos) continue;
    const auto end = std::search(next, input.end(), kScanSeparator.begin(),
                                 kScanSeparator.end());
    piece.tail.assign(next, end);
    next = end == input.end() ? end : end + kScanSeparator.size();
  }
  return file.Bytes();
}

std::vector<uint8_t> SoundCodedData(EntropyFamily family, uint8_t selector) {
  std::vector<uint8_t> input = {selector};
  for (const JpegPiece& piece : SelectedFile(family, selector).pieces) {
    if (piece.marker != test::marker::kSos) continue;
    input.insert(input.end(), piece.tail.begin(), piece.tail.end());
    input.insert(input.end(), kScanSeparator.begin(), kScanSeparator.end());
  }
  return input;
}

void CheckCodedData(EntropyFamily family, std::span<const uint8_t> input) {
  test::DecodeSetup setup = ChooseSetup(input);
  // These would end the decode before it reaches the coded data.
  setup.options.page = 0;
  setup.options.thumbnail.reset();
  setup.options.features = FeatureSet::All();
  CheckDecoding(WrapCodedData(family, input), setup);
}

}  // namespace sluice::fuzz
