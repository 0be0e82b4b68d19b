// Prints a line for each of many ways to decode each file in a folder. Every
// CPU must print the same.

#include <array>
#include <cinttypes>
#include <cstdio>
#include <string>
#include <vector>

#include "sluice/decoder.h"
#include "tests/support/files.h"
#include "tests/support/random.h"

namespace sluice::test {
namespace {

struct Way {
  const char* name;
  Request request;
  bool preview = false;
};

constexpr std::array<Way, 13> kWays = {{
    {"rgba8", {}},
    {"rgb8", {.format = PixelFormat::kRgb8}},
    {"bgra8", {.format = PixelFormat::kBgra8}},
    {"gray8", {.format = PixelFormat::kGray8}},
    {"rgba16", {.format = PixelFormat::kRgba16}},
    {"stored16", {.format = PixelFormat::kStored16}},
    {"half", {.scale = Scale::kHalf}},
    {"quarter", {.scale = Scale::kQuarter}},
    {"eighth", {.scale = Scale::kEighth}},
    {"region", {.region = Region{1, 1, 17, 9}}},
    {"planes", {.want = Want::kPlanes}},
    {"coefficients", {.want = Want::kCoefficients}},
    {"preview", {}, /*preview=*/true},
}};

// Each file is also tried with this many kinds of damage, in one way each.
constexpr size_t kDamagedCopies = 2 * kWays.size();

class DigestSink final : public Sink {
 public:
  explicit DigestSink(const Request& request) : request_(request) {}

  Flow OnHeader(const ImageInfo& info, Request& request) override {
    request = request_;
    return Add({info.width, info.height});
  }
  Flow OnHeight(uint32_t height) override { return Add({height}); }
  Flow OnRows(const Rows& rows) override { return OnPlaneRows(0, rows); }
  Flow OnPlaneRows(uint8_t component, const Rows& rows) override {
    for (uint32_t index = 0; index < rows.count; ++index) {
      Add({component, rows.first + index, Digest(rows.row(index))});
    }
    rows_ += rows.count;
    return Flow::kContinue;
  }
  Flow OnCoefficients(const CoefficientRow& row) override {
    for (const int16_t value : row.coefficients) {
      Add({static_cast<uint16_t>(value)});
    }
    return Add({row.component, row.block_row, row.first_block});
  }
  Flow OnDamagedRows(uint32_t first, uint32_t count) override {
    return Add({first, count});
  }
  Flow OnWarning(const Warning& warning) override {
    return Add({static_cast<uint64_t>(warning.code()), warning.offset()});
  }

  uint64_t digest() const { return digest_; }
  uint64_t rows() const { return rows_; }

 private:
  Flow Add(std::initializer_list<uint64_t> values) {
    for (const uint64_t value : values) digest_ = Mix(digest_ ^ value) + 1;
    return Flow::kContinue;
  }

  Request request_;
  uint64_t digest_ = 0;
  uint64_t rows_ = 0;
};

void PrintDigest(const std::string& name, std::span<const uint8_t> file,
                 const Way& way) {
  DigestSink sink(way.request);
  Decoder decoder({.limits = {.max_pixels = 1 << 19}}, sink);
  const size_t split = file.size() / 2;
  Status status = decoder.Push(file.first(split));
  if (status.ok() && way.preview) status = decoder.DrawPreview();
  if (status.ok()) status = decoder.Push(file.subspan(split));
  if (status.ok()) status = decoder.Finish();
  std::printf("%s %s %s byte=%" PRIu64 " rows=%" PRIu64 " %016" PRIx64 "\n",
              name.c_str(), way.name,
              std::string(CodeName(status.code())).c_str(), status.offset(),
              sink.rows(), sink.digest());
}

// Damage is where vector code overflows, and where sizes outgrow 32 bits.
std::vector<uint8_t> Damage(std::vector<uint8_t> file, Random& random) {
  const auto place = [&] {
    return static_cast<size_t>(random.Below(file.size()));
  };
  for (int edits = random.Between(1, 3); edits > 0; --edits) {
    const auto value =
        static_cast<uint8_t>(random.OneIn(3) ? 0xFF : random.Next());
    file[place()] = value;
  }
  if (random.OneIn(4)) file.resize(place());
  return file;
}

void PrintDigests(const std::string& path) {
  // The samples are large, and the small seeds find the same with less work.
  constexpr size_t kLargestToDamage = 16000;
  const std::string name = path.substr(path.rfind('/') + 1);
  const std::vector<uint8_t> file = ReadFile(path);
  for (const Way& way : kWays) PrintDigest(name, file, way);
  if (file.empty() || file.size() > kLargestToDamage) return;
  Random random(Digest(file));
  for (size_t copy = 0; copy < kDamagedCopies; ++copy) {
    PrintDigest(name + "#" + std::to_string(copy), Damage(file, random),
                kWays[copy % kWays.size()]);
  }
}

}  // namespace
}  // namespace sluice::test

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv, argv + argc);
  if (arguments.size() != 2) {
    std::fputs("usage: digest FOLDER\n", stderr);
    return 2;
  }
  const auto paths = sluice::test::ListDirectory(arguments[1]);
  for (const std::string& path : paths) sluice::test::PrintDigests(path);
  return paths.empty() ? 1 : 0;
}
