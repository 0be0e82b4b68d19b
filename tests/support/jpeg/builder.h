// A plain encoder for every process of T.81, which shares no code with the
// decoder:
//
//   JpegFile file = BuildJpeg({.width = 40, .process = Process::kProgressive});
//   file.InsertAfter(marker::kApp0, TextPiece(marker::kCom, "hello"));
//   std::vector<uint8_t> bytes = file.Bytes();

#ifndef TESTS_SUPPORT_JPEG_BUILDER_H_
#define TESTS_SUPPORT_JPEG_BUILDER_H_

#include "tests/support/jpeg/jpeg_file.h"
#include "tests/support/jpeg/picture.h"
#include "tests/support/jpeg/spec.h"

namespace sluice::test {

// Each plane of `picture` has the picture's full size, or its component's.
JpegFile BuildJpeg(const JpegSpec& spec, const Planes& picture);

// Encodes the picture that `spec.seed` stands for.
JpegFile BuildJpeg(const JpegSpec& spec = {});

// The planes that an ideal decoder gets from BuildJpeg(spec), if its scans are
// complete. Exact for lossless frames; a real inverse DCT may be off by one.
Planes IdealPlanes(const JpegSpec& spec);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_BUILDER_H_
