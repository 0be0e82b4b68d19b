// The output of sanitizing and converting keeps every rule, and every pixel
// that the options do not ask to change.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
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

Recording DecodeJpegFamilyOutput(const Rewritten& output,
                                 const Request& request, uint32_t page = 0) {
  Options strict = RoomyOptions();
  strict.page = page;
  // A plain JPEG file that is not JFIF is noted, but breaks no rule of T.81.
  strict.strict = !output.Warned(Code::kNonconformingOutput) ||
                  (output.media_type != "image/tiff" && !output.Holds("G3FAX"));
  Recording after =
      test::Decode(output.bytes, {.options = strict, .request = request});
  Require(after.status.ok(),
          "the output breaks a rule: " + after.status.ToString());
  return after;
}

void CheckJpegFamilyOutput(File input, const Options& options,
                           const Rewritten& output) {
  const Request request = {.format = PixelFormat::kStored16};
  const Recording after = DecodeJpegFamilyOutput(output, request);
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

// `turned` is whether the picture was to be made upright. Pixels are compared
// only if they were to stay `unchanged`.
void CheckPngOutput([[maybe_unused]] File input,
                    [[maybe_unused]] const Options& options,
                    [[maybe_unused]] const Rewritten& output,
                    [[maybe_unused]] bool unchanged,
                    [[maybe_unused]] bool turned) {
#ifndef SLUICE_MEMORY_SANITIZER
  const test::LibpngResult png = test::ReadWithLibpng(output.bytes);
  Require(png.complaint.empty(), "libpng complains: " + png.complaint);
  Require(Size{png.pixels.width, png.pixels.height} == output.size,
          "the report has another size than the PNG file");
  if (output.Warned(Code::kOutputPadded) || !unchanged) return;
  test::DecodeSetup setup = {.options = options,
                             .request = {.format = png.format}};
  setup.options.limits = RoomyOptions().limits;
  Recording before = test::Decode(input, setup);
  if (turned && before.header &&
      before.header->orientation != Orientation::kUpright) {
    // The decoder turns a picture only if its header has the right height.
    if (before.header->height != before.height) return;
    setup.request.orient = true;
    setup.buffer_padding = 0;
    before = test::Decode(input, setup);
  }
  Require(png.pixels == before.pixels, "the pixels of the PNG file differ");
#endif
}

// Turning moves coefficients and changes their signs, which leaves this the
// same.
uint64_t SumOfMagnitudes(const Recording& recording) {
  uint64_t sum = 0;
  for (const test::RecordedCoefficients& plane : recording.coefficients) {
    for (const auto& row : plane.rows) {
      for (size_t i = 0; i < row.size(); ++i)
        sum += uint64_t{plane.quantizers[i % 64]} * std::abs(row[i]);
    }
  }
  return sum;
}

bool Turns(const SanitizeOptions& chosen) {
  return chosen.upright != Upright::kNo || chosen.fit;
}

void CheckSanitizedJpeg(File input, const Options& options,
                        const SanitizeOptions& chosen, const Rewritten& clean) {
  const Request request = {.want = Want::kCoefficients};
  const Recording after = DecodeJpegFamilyOutput(clean, request);
  Require(after.header && Size{after.header->width, after.height} == clean.size,
          "the report has another size than the JPEG file");
  Require(!Turns(chosen) || after.header->orientation == Orientation::kUpright,
          "an upright picture has an orientation");
  const bool has_gain_map = clean.kept_content.Has(Content::kGainMap);
  Require(after.FindField("gain_map", "alternate_headroom").has_value() ==
              has_gain_map,
          "the report and the file disagree about the gain map");
  if (has_gain_map) DecodeJpegFamilyOutput(clean, request, 1);
  Require(!(chosen.reencode || chosen.quality) || !clean.lossless,
          "coefficients survive reencoding");
  if (!clean.lossless || clean.Warned(Code::kEdgeTrimmed)) return;
  const Recording before = DecodeOriginal(input, options, request);
  if (!Turns(chosen) || before.header->orientation == Orientation::kUpright) {
    CheckJpegFamilyOutput(input, options, clean);
  } else if (before.header->container != Container::kTiff) {
    // A blank tile of a TIFF file may have other quantizers than the rest.
    Require(SumOfMagnitudes(before) == SumOfMagnitudes(after),
            "turning changes coefficients");
  }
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

// A third of the runs have only the options that change no pixel.
SanitizeOptions ChooseSanitizeOptions(test::Random& random) {
  SanitizeOptions chosen = {
      .format = random.OneIn(4)
                    ? random.Pick({SanitizeFormat::kJpeg, SanitizeFormat::kPng})
                    : SanitizeFormat::kAuto,
      .strip_all = random.OneIn(8),
      .stream = random.OneIn(4)};
  const auto some_of = [&random](ContentSet all) {
    return ContentSet::FromBits(all.bits() & random.Next());
  };
  chosen.keep = random.OneIn(2) ? kKeepableContent : some_of(kKeepableContent);
  if (random.OneIn(4)) chosen.drop = some_of(kDroppableContent);
  chosen.refuse = {.damaged = random.OneIn(16),
                   .active_content = random.OneIn(8)};
  if (random.OneIn(3)) return chosen;
  chosen.upright = random.Pick({Upright::kNo, Upright::kWhole, Upright::kTrim});
  const auto side = [&random] {
    return static_cast<uint32_t>(random.Below(random.Below(80) + 1) + 1);
  };
  if (random.OneIn(3)) chosen.fit = {side(), side()};
  chosen.reencode = random.OneIn(6);
  if (random.OneIn(8)) chosen.quality = random.Between(1, 100);
  chosen.to_srgb = random.OneIn(3);
  return chosen;
}

// Every input that decodes has a safe output, unless the options refuse it.
void CheckRefusal(File input, const Options& options,
                  const SanitizeOptions& chosen, const Status& status) {
  Require(status.kind() != StatusKind::kMisuse &&
              status.kind() != StatusKind::kCancelled,
          "the sanitizer fails by itself: " + status.ToString());
  if (status.kind() == StatusKind::kLimit || options.strict ||
      status.code() == Code::kNeedsPng ||
      (chosen.refuse.active_content && status.code() == Code::kActiveContent))
    return;
  const Recording decoded = test::Decode(input, {.options = options});
  const bool damaged = decoded.summary.damaged ||
                       status.code() == Code::kOutputPadded ||
                       status.code() == Code::kCoefficientsClamped;
  Require(!decoded.status.ok() || (chosen.refuse.damaged && damaged),
          "a decodable file is refused: " + status.ToString());
}

// Even a recompressed picture stays as it is, once nothing asks for that again.
void CheckFixedPoint(SanitizeOptions chosen, const Rewritten& clean) {
  chosen.decode = RoomyOptions();
  chosen.stream = clean.streamed;
  chosen.reencode = false;
  chosen.quality.reset();
  const Rewritten again = test::Sanitize(clean.bytes, chosen);
  Require(again.bytes == clean.bytes, "the output is not a fixed point");
  const bool has_gain_map = clean.kept_content.Has(Content::kGainMap);
  Require(again.removed.empty() || has_gain_map,
          "the output has something left to remove");
  // Apple's gain maps need a maker note, which is written anew.
  Require(again.removed_content.Without({Content::kMakerNotes}).empty(),
          "the output has content that was not asked for");
}

void CheckSanitizing(File input, const Options& options, test::Random& random) {
  SanitizeOptions chosen = ChooseSanitizeOptions(random);
  // The first run is on scalar code. The others pause, and use vectors.
  const CpuLevel level =
      random.Pick({CpuLevel::kVector128Basic, CpuLevel::kBest});
  bool first = true;
  const Rewritten clean = RewriteEveryWay(
      options, random,
      [&](const Options& decode, const test::Chunking& chunking) {
        chosen.decode = decode;
        chosen.decode.work_per_call = first ? 0 : 1 + input.size() % 8 * 3000;
        chosen.decode.max_cpu_level = first ? CpuLevel::kScalar : level;
        first = false;
        return Sanitize(input, chosen, chunking);
      });
  if (!clean.status.ok())
    return CheckRefusal(input, options, chosen, clean.status);
  Require(!(chosen.refuse.damaged && clean.damaged) &&
              !(chosen.refuse.active_content && !clean.active_content.empty()),
          "a file that was to be refused is written");
  Require(clean.kept_content.Without(chosen.keep)
              .Without(kDroppableContent.Without(chosen.drop))
              .empty(),
          "something is kept that was not asked for");
  Require(!chosen.fit || (clean.size.width <= chosen.fit->width &&
                          clean.size.height <= chosen.fit->height),
          "the picture does not fit");
  if (clean.media_type == "image/png") {
    const bool unchanged = clean.lossless || (!chosen.fit && !chosen.to_srgb);
    return CheckPngOutput(input, options, clean, unchanged, Turns(chosen));
  }
  CheckSanitizedJpeg(input, options, chosen, clean);
  CheckFixedPoint(chosen, clean);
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
