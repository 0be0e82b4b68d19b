// Scan scripts and whole specifications that keep the rules of T.81.

#ifndef TESTS_SUPPORT_JPEG_SCAN_SCRIPT_H_
#define TESTS_SUPPORT_JPEG_SCAN_SCRIPT_H_

#include <vector>

#include "tests/support/jpeg/spec.h"
#include "tests/support/random.h"

namespace sluice::test {

// What an empty JpegSpec::scans stands for.
std::vector<ScanSpec> UsualScans(const JpegSpec& spec);

// Any complete script: grouping, order, bands and bit positions all vary.
std::vector<ScanSpec> RandomScans(const JpegSpec& spec, Random& random);

// One or three components, with whole sampling ratios, at most `largest_side`
// pixels each way. DCT frames have 8 bits, and lossless ones any precision.
JpegSpec RandomSpec(Process process, bool arithmetic, int largest_side,
                    Random& random);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_SCAN_SCRIPT_H_
