#include "tests/support/drop_in/oracle.h"

#include <algorithm>

#include "tests/support/drop_in/client.h"
#include "tests/support/libjpeg_reference.h"

namespace sluice::test::drop_in {
namespace {

bool IsQuiet(const Transcript& transcript) {
  return std::ranges::all_of(transcript.warnings, [](const Message& warning) {
    return warning.code == JWRN_TOO_MUCH_DATA;
  });
}

bool RanOut(const Transcript& transcript) {
  return transcript.fault.code == JERR_INPUT_EOF ||
         std::ranges::count(transcript.warnings, JWRN_JPEG_EOF,
                            &Message::code) != 0;
}

// libjpeg has no limits, and opens a progressive frame of more components than
// T.81 allows if the scans leave those out.
bool IsRefusedOnPurpose(const Message& fault) {
  return fault.text.find("raise it with") != std::string::npos ||
         fault.text.find("cannot have") != std::string::npos;
}

// The system's fault is one that the parameters caused, in the same call.
bool IsAboutParameters(const Message& fault) {
  return fault.code == JERR_CONVERSION_NOTIMPL ||
         fault.code == JERR_BAD_J_COLORSPACE;
}

}  // namespace

Comparison CompareClients(std::span<const uint8_t> file, uint64_t seed) {
  const Delivery delivery =
      seed % 2 == 0 ? Delivery::kBlocking : Delivery::kSuspending;
  const Transcript ours = RunClient(kDropIn, file, delivery, seed);
  if (seed % 8 < 2 && !RanOut(ours) && !IsRefusedOnPurpose(ours.fault)) {
    const Transcript whole = RunClient(kDropIn, file, Delivery::kWhole, seed);
    const std::string difference = FirstDifference(ours.calls, whole.calls) +
                                   FirstDifference(ours.samples, whole.samples);
    // A source's warning of its end comes when it is asked, which depends on
    // its pieces.
    if (!difference.empty() && !RanOut(whole))
      return {"pieces against the whole file:\n" + difference};
  }

  const Transcript theirs = RunClient(kSystem, file, Delivery::kWhole, seed);
  if (!IsQuiet(theirs) || IsRefusedOnPurpose(ours.fault) ||
      (theirs.fault.code != 0 && !IsAboutParameters(theirs.fault)))
    return {};
  Comparison result = {FirstDifference(ours.calls, theirs.calls),
                       ours.calls.size()};
  if (!result.difference.empty() || !IsQuiet(ours)) return result;
  const std::string difference = FirstDifference(ours.samples, theirs.samples);
  if (difference.empty()) {
    result.samples = ours.samples.size();
  } else if (HasExactPixels(file)) {
    result.difference = difference;
    for (const std::string& call : ours.calls) result.difference += "\n" + call;
  }
  return result;
}

}  // namespace sluice::test::drop_in
