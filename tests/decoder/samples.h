// One small file for each way through the JPEG decoder.

#ifndef TESTS_DECODER_SAMPLES_H_
#define TESTS_DECODER_SAMPLES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "tests/support/jpeg/builder.h"

namespace sluice::test {

struct Sample {
  std::string name;
  std::vector<uint8_t> bytes;
};

inline std::vector<Sample> Samples() {
  JpegFile damaged = BuildJpeg({.height = 40});
  damaged.InsertBefore(marker::kDqt, TextPiece(marker::kCom, "comment"));
  damaged.Find(marker::kSos).tail.resize(100);
  return {
      {"baseline", BuildJpeg({.restart_interval = 1}).Bytes()},
      {"separate scans", BuildJpeg({.scans = {{{0}}, {{1}}, {{2}}}}).Bytes()},
      {"progressive", BuildJpeg({.process = Process::kProgressive}).Bytes()},
      {"arithmetic", BuildJpeg({.precision = 12, .arithmetic = true}).Bytes()},
      {"lossless", BuildJpeg({.process = Process::kLossless}).Bytes()},
      {"hierarchical",
       BuildJpeg({.differential_frames = {{Process::kProgressive}, {}}})
           .Bytes()},
      {"DNL", BuildJpeg({.dnl = true}).Bytes()},
      {"progressive DNL",
       BuildJpeg({.height = 70, .process = Process::kProgressive, .dnl = true})
           .Bytes()},
      {"damaged", damaged.Bytes()},
  };
}

}  // namespace sluice::test

#endif  // TESTS_DECODER_SAMPLES_H_
