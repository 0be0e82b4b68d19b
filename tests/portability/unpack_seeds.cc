// Writes the whole file that each input in corpus/ stands for into one folder.
// Several fuzz targets take only a part of a file, and supply the rest.

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

#include "decoder/base/byte_reader.h"
#include "fuzz/support/coded_data.h"
#include "fuzz/support/framing.h"
#include "tests/support/files.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/spiff/builder.h"

namespace sluice::test {
namespace {

using FileBytes = std::vector<uint8_t>;

// T.84 F.2.1: MH is compression 1, followed by MR, MMR and JBIG.
constexpr uint8_t kSpiffMh = 1;
constexpr uint8_t kSpiffJbig = 4;

// The first bytes are read as fuzz/targets/fax.cc and jbig.cc read them.
FileBytes WrapPage(bool jbig, const FileBytes& seed) {
  ByteReader reader(seed, 0);
  reader.U8();
  const uint8_t compression = jbig ? kSpiffJbig : kSpiffMh + reader.U8() % 3;
  int width = jbig ? 0 : reader.U16() + 1;
  const int height = reader.U8() + 1;
  if (jbig) width = std::max(1, reader.Slice(6, 2).U16() % 512);
  const Bytes data = reader.rest();
  return SpiffOfBilevel(width, height, compression, {data.begin(), data.end()})
      .Bytes();
}

FileBytes WrapSegments(const FileBytes& seed) {
  JpegFile file = BuildJpeg({.jfif = false});
  const std::vector<JpegPiece> pieces = fuzz::SplitRecords(seed);
  file.pieces.insert(file.pieces.begin() + 1, pieces.begin(), pieces.end());
  return file.Bytes();
}

FileBytes Unpack(const std::string& target, const FileBytes& seed) {
  using enum fuzz::EntropyFamily;
  if (target == "huffman") return WrapCodedData(kHuffman, seed);
  if (target == "arithmetic") return WrapCodedData(kArithmetic, seed);
  if (target == "lossless") return WrapCodedData(kLossless, seed);
  if (target == "fax" || target == "jbig") {
    return WrapPage(target == "jbig", seed);
  }
  if (target == "metadata") return WrapSegments(seed);
  return target == "tiff" ? fuzz::WidenGaps(seed) : seed;
}

std::string LastPart(const std::string& path) {
  return path.substr(path.rfind('/') + 1);
}

void UnpackAll(const std::string& corpus, const std::string& out) {
  for (const std::string& entry : ListDirectory(corpus)) {
    const std::string target = LastPart(entry);
    const std::string stem = std::string(out).append("/").append(target);
    if (target.starts_with("sample")) WriteFile(stem, ReadFile(entry));
    for (const std::string& seed : ListDirectory(entry)) {
      WriteFile(stem + "-" + LastPart(seed), Unpack(target, ReadFile(seed)));
    }
  }
}

}  // namespace
}  // namespace sluice::test

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv, argv + argc);
  if (arguments.size() != 3) {
    std::fputs("usage: unpack_seeds CORPUS OUT\n", stderr);
    return 2;
  }
  sluice::test::UnpackAll(arguments[1], arguments[2]);
  return 0;
}
