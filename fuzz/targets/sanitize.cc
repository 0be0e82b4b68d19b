// The output of sanitizing and converting keeps every rule and every pixel.

#include <algorithm>
#include <cstdint>
#include <span>

#include "fuzz/support/oracle.h"
#include "fuzz/support/target.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/require.h"
#include "tests/support/rewrite/png_reference.h"
#include "tests/support/rewrite/rewriting.h"

namespace sluice::fuzz {
namespace {

using test::Recording;
using test::Require;
using test::Rewritten;
using File = std::span<const uint8_t>;

Options RoomyOptions() { return {.limits = {.max_memory = 64 << 20}}; }

// The input has passed its limits already, when it was rewritten.
Recording DecodeOriginal(File file, Options options, const Request& request) {
  options.limits = RoomyOptions().limits;
  return test::Decode(file, {.options = options, .request = request});
}

// Chroma is blended across the seams of a TIFF once its parts are joined.
bool HasSeams(const ImageInfo& info) {
  return info.container == Container::kTiff &&
         std::ranges::any_of(info.components, [](const ComponentInfo& each) {
           return each.horizontal * each.vertical > 1;
         });
}

void CheckJpegFamilyOutput(File input, const Options& options,
                           const Rewritten& output) {
  const Request request = {.format = PixelFormat::kStored16};
  Options strict = RoomyOptions();
  // A plain JPEG file that is not JFIF is noted, but breaks no rule of T.81.
  strict.strict = !output.Warned(Code::kNonconformingOutput) ||
                  (output.media_type != "image/tiff" && !output.Holds("G3FAX"));
  const Recording after =
      test::Decode(output.bytes, {.options = strict, .request = request});
  Require(after.status.ok(),
          "the output breaks a rule: " + after.status.ToString());
  if (output.damaged) return;
  const Recording before = DecodeOriginal(input, options, request);
  Require(before.status.ok() && before.header && after.header,
          "the input does not decode");
  Require(before.header->color_space == after.header->color_space,
          "the colour space changes");
  if (!HasSeams(*before.header)) {
    Require(before.pixels == after.pixels, "the pixels change");
    return;
  }
  const Request planes = {.want = Want::kPlanes};
  Require(DecodeOriginal(input, options, planes).planes ==
              DecodeOriginal(output.bytes, {}, planes).planes,
          "the planes change");
}

void CheckPngOutput([[maybe_unused]] File input,
                    [[maybe_unused]] const Options& options,
                    [[maybe_unused]] const Rewritten& output) {
#ifndef SLUICE_MEMORY_SANITIZER
  const test::LibpngResult png = test::ReadWithLibpng(output.bytes);
  Require(png.complaint.empty(), "libpng complains: " + png.complaint);
  if (output.Warned(Code::kOutputPadded)) return;
  Require(png.pixels ==
              DecodeOriginal(input, options, {.format = png.format}).pixels,
          "the pixels of the PNG file differ");
#endif
}

// Runs `rewrite(options, chunking)` whole, in chunks, and perhaps short of
// memory.
template <typename Rewrite>
Rewritten RewriteEveryWay(Options options, test::Random& random,
                          Rewrite rewrite) {
  test::CountingAllocator counted;
  options.allocator = &counted;
  Rewritten whole = rewrite(options, test::Chunking::Whole());
  Require(counted.live_blocks() == 0, "memory is leaked");
  Require(counted.peak_bytes() <=
              std::max<uint64_t>(options.limits.max_memory, 4096),
          "more memory is held than the limit allows");
  const test::Chunking chunking = test::Chunking::Seeded(random.Next());
  if (random.OneIn(8)) {
    test::CountingAllocator failing(random.Below(counted.requests()));
    options.allocator = &failing;
    const Status status = rewrite(options, chunking).status;
    Require(failing.failed(), "chunks change the number of allocations");
    Require(status.code() == Code::kOutOfMemory && failing.live_blocks() == 0,
            "a refused allocation is not handled: " + status.ToString());
  } else {
    Require(rewrite(options, chunking) == whole, "chunks give another result");
  }
  return whole;
}

void CheckSanitizing(File input, const Options& options, test::Random& random) {
  SanitizeOptions chosen = {
      .format = random.OneIn(8)
                    ? random.Pick({SanitizeFormat::kJpeg, SanitizeFormat::kPng})
                    : SanitizeFormat::kAuto,
      .strip_all = random.OneIn(8),
      .stream = random.OneIn(4)};
  // Every run but the first pauses.
  uint64_t work_per_call = 0;
  const Rewritten clean = RewriteEveryWay(
      options, random,
      [&](const Options& decode, const test::Chunking& chunking) {
        chosen.decode = decode;
        chosen.decode.work_per_call = work_per_call;
        work_per_call = 1 + input.size() % 8 * 3000;
        return Sanitize(input, chosen, chunking);
      });
  if (!clean.status.ok()) {
    // Every input that decodes has a safe output.
    Require(clean.status.kind() == StatusKind::kLimit || options.strict ||
                chosen.format == SanitizeFormat::kJpeg ||
                clean.status.code() == Code::kNeedsPng ||
                !test::Decode(input, {.options = options}).status.ok(),
            "a decodable file is refused: " + clean.status.ToString());
    return;
  }
  if (clean.media_type == "image/png")
    return CheckPngOutput(input, options, clean);
  CheckJpegFamilyOutput(input, options, clean);
  chosen.decode = RoomyOptions();
  chosen.stream = clean.streamed;
  const Rewritten again = test::Sanitize(clean.bytes, chosen);
  Require(again.bytes == clean.bytes, "the output is not a fixed point");
  Require(again.removed.empty(), "the output has something left to remove");
}

void CheckConverting(File input, const Options& options, test::Random& random) {
  const Container target =
      random.Pick({Container::kJpeg, Container::kSpiff, Container::kTiff});
  const Rewritten converted = RewriteEveryWay(
      options, random,
      [&](const Options& decode, const test::Chunking& chunking) {
        return Convert(input, {decode, target}, chunking);
      });
  if (converted.status.ok()) CheckJpegFamilyOutput(input, options, converted);
}

}  // namespace

SLUICE_FUZZ_TARGET(sanitize, input) {
  Options options = ChooseSetup(input).options;
  options.inverted_cmyk = true;
  test::Random random(test::Digest(input));
  CheckSanitizing(input, options, random);
  if (random.OneIn(2)) CheckConverting(input, options, random);
}

}  // namespace sluice::fuzz
