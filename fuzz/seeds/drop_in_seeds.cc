// Seeds for the drop_in target, which also starts from those of jfif.

#include <string_view>
#include <vector>

#include "fuzz/seeds/seeds.h"
#include "tests/support/jpeg/builder.h"

namespace sluice::fuzz {

SLUICE_SEEDS(drop_in, seeds) {
  using std::string_view_literals::operator""sv;
  using test::BuildJpeg;
  namespace marker = test::marker;
  const auto add = [&](const char* name,
                       const std::vector<test::JpegFile>& files) {
    std::vector<uint8_t> bytes;
    for (const test::JpegFile& file : files) {
      const std::vector<uint8_t> more = file.Bytes();
      bytes.insert(bytes.end(), more.begin(), more.end());
    }
    seeds.Add("drop_in", name, bytes);
  };

  test::JpegFile marked =
      BuildJpeg({.process = test::Process::kProgressive, .quantizer = 40});
  marked
      .InsertAfter(marker::kApp0, test::TextPiece(marker::kApp0 + 2,
                                                  "ICC_PROFILE\0\1\2first"sv))
      .InsertAfter(marker::kApp0, test::TextPiece(marker::kApp0 + 2,
                                                  "ICC_PROFILE\0\2\2second"sv))
      .InsertBefore(marker::kSos,
                    test::TextPiece(marker::kCom, "between the scans"), 2)
      .InsertBefore(marker::kEoi,
                    test::TextPiece(marker::kApp0 + 1, "after the last scan"));
  add("markers.jpg", {marked});

  test::JpegFile abbreviated =
      BuildJpeg({.width = 50, .restart_interval = 2, .quantizer = 40});
  const test::JpegFile tables = abbreviated.TakeTables();
  add("tables-then-pictures.jpg", {tables, abbreviated, abbreviated});

  test::JpegFile ycck =
      BuildJpeg({.sampling = {{2, 1}, {}, {}, {2, 1}}, .quantizer = 40});
  add("ycck.jpg", {ycck.InsertAfter(marker::kSoi, test::AdobePiece(2))});
  add("three-scans.jpg",
      {BuildJpeg(
          {.height = 40, .scans = {{{0}}, {{2}}, {{1}}}, .quantizer = 40})});
}

}  // namespace sluice::fuzz
