// Seeds for the jfif target and the entropy decoders.

#include <string>
#include <utility>
#include <vector>

#include "fuzz/seeds/seeds.h"
#include "fuzz/support/coded_data.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/jpeg/scan_script.h"

namespace sluice::fuzz {
namespace {

using test::BuildJpeg;
using test::JpegFile;
using test::JpegSpec;
using test::Process;
namespace marker = test::marker;

// Each process, with both coders: alone, in 12 bits, with DNL and as a pyramid.
void AddProcesses(const Seeds& seeds) {
  test::Random random(1);
  for (const auto& [name, process] :
       {std::pair{"sequential", Process::kBaseline},
        std::pair{"progressive", Process::kProgressive},
        std::pair{"lossless", Process::kLossless}}) {
    for (const bool arithmetic : {false, true}) {
      const std::string stem =
          std::string(name) + (arithmetic ? "-arithmetic-" : "-huffman-");
      for (const std::string variant :
           {"a", "b", "c", "12-bit", "dnl", "hierarchical"}) {
        JpegSpec spec =
            RandomSpec(process, arithmetic,
                       process == Process::kLossless ? 18 : 36, random);
        if (variant == "12-bit") {
          spec.precision = 12;
          spec.point_transform = 0;
          spec.quantizer = 100;
        }
        spec.dnl = variant == "dnl";
        if (variant == "hierarchical") {
          spec.differential_frames = {{process},
                                      {Process::kLossless, true, false}};
        }
        seeds.Add("jfif", stem + variant + ".jpg", BuildJpeg(spec).Bytes());
      }
    }
  }
}

void AddLayouts(const Seeds& seeds) {
  const auto add = [&](const std::string& name, const JpegFile& file) {
    seeds.Add("jfif", name + ".jpg", file.Bytes());
  };
  add("420", BuildJpeg({.width = 70, .height = 35, .quantizer = 20}));
  add("422", BuildJpeg({.sampling = {{2, 1}, {}, {}}, .restart_interval = 1}));
  add("440", BuildJpeg({.sampling = {{1, 2}, {}, {}}, .seed = 2}));
  add("fractional", BuildJpeg({.sampling = {{3, 1}, {2, 1}, {1, 2}}}));
  add("two-components", BuildJpeg({.sampling = {{}, {}}}));
  add("five-components",
      BuildJpeg({.width = 9, .sampling = {5, test::Sampling{}}}));
  add("rgb", BuildJpeg({.sampling = {{}, {}, {}},
                        .identifiers = {'R', 'G', 'B'},
                        .jfif = false}));
  add("cmyk", BuildJpeg({.width = 17, .sampling = {{}, {}, {}, {}}}));
  add("ycck", BuildJpeg({.sampling = {{2, 2}, {}, {}, {2, 2}}})
                  .InsertAfter(marker::kSoi, test::AdobePiece(2)));
}

void AddOddities(const Seeds& seeds) {
  seeds.Add("jfif", "no-huffman-tables.jpg",
            BuildJpeg({.tables = test::HuffmanTables::kStandard, .seed = 3})
                .RemoveAll(marker::kDht)
                .Bytes());
  seeds.Add(
      "jfif", "height-65535.jpg",
      BuildJpeg({.dnl = true, .seed = 4}).SetFrameSize(32, 65535).Bytes());

  JpegFile messy = BuildJpeg({.restart_interval = 1, .seed = 5});
  messy.Find(marker::kDqt).tail = {0, 1, 0xFF, 0xFF, 0xD3, 0xFF};
  messy.InsertAfter(marker::kApp0, test::TextPiece(marker::kCom, "comment"));
  messy.Find(marker::kEoi).tail = {'m', 'o', 'r', 'e'};
  seeds.Add("jfif", "junk.jpg", messy.Bytes());

  const JpegFile progressive =
      BuildJpeg({.width = 48, .height = 40, .process = Process::kProgressive});
  for (const size_t scan : {1, 4}) {
    std::vector<uint8_t> cut = progressive.Bytes();
    cut.resize(progressive.TailOffsetOf(marker::kSos, scan) + 9);
    seeds.Add("jfif", "cut-in-scan-" + std::to_string(scan) + ".jpg", cut);
  }

  JpegFile abbreviated = BuildJpeg({.seed = 6});
  JpegFile both = abbreviated.TakeTables();
  both.Find(marker::kEoi).tail = abbreviated.Bytes();
  seeds.Add("jfif", "tables-then-picture.jpg", both.Bytes());
}

}  // namespace

SLUICE_SEEDS(jpeg, seeds) {
  AddProcesses(seeds);
  AddLayouts(seeds);
  AddOddities(seeds);
  test::Random random(2);
  for (int i = 0; i < 16; ++i) {
    const Process process =
        i % 2 == 0 ? Process::kBaseline : Process::kProgressive;
    seeds.Add("libjpeg", "sound-" + std::to_string(i) + ".jpg",
              BuildJpeg(RandomSpec(process, i % 8 >= 6, 36, random)).Bytes());
  }
  for (const auto& [target, family] :
       {std::pair{"huffman", EntropyFamily::kHuffman},
        std::pair{"arithmetic", EntropyFamily::kArithmetic},
        std::pair{"lossless", EntropyFamily::kLossless}}) {
    for (uint8_t selector = 0; selector < 24; ++selector) {
      seeds.Add(target, "sound-" + std::to_string(selector),
                SoundCodedData(family, selector));
    }
  }
}

}  // namespace sluice::fuzz
