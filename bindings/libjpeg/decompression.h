// One picture's way through the API: which call is allowed when, and what each
// needs of the input and output sides.
//
// A picture of one scan is streamed: reading rows reads the source. Any other,
// and any in buffered-image mode, is spooled first and decoded at the first
// read of a pass, when the crop and the rows to skip are known.

#ifndef BINDINGS_LIBJPEG_DECOMPRESSION_H_
#define BINDINGS_LIBJPEG_DECOMPRESSION_H_

#include <cstdint>
#include <optional>
#include <span>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/datastream.h"
#include "bindings/libjpeg/marker_reader.h"
#include "bindings/libjpeg/messages.h"
#include "bindings/libjpeg/output_plan.h"
#include "bindings/libjpeg/playback.h"
#include "bindings/libjpeg/settings.h"

namespace sluice::libjpeg {

// The methods serve the functions of like names. Each is called again after
// Step::kSuspended.
class Decompression {
 public:
  // Both must outlive it.
  Decompression(const Settings& settings, MarkerRules& rules)
      : settings_(settings), stream_(settings, rules), playback_(stream_) {}

  Step ConsumeInput(Info& info, int& event);
  Step Start(Info& info);
  Step StartOutput(Info& info, int scan_number);
  Step CropScanline(Info& info, JDIMENSION& x, JDIMENSION& width);
  Step ReadScanlines(Info& info, JSAMPARRAY rows, JDIMENSION room,
                     JDIMENSION& count);
  Step SkipScanlines(Info& info, JDIMENSION wanted, JDIMENSION& count);
  Step ReadRawData(Info& info, JSAMPIMAGE planes, JDIMENSION room,
                   JDIMENSION& count);
  Step ReadCoefficients(Info& info, jvirt_barray_ptr*& arrays);
  Step FinishOutput(Info& info);
  // The caller then ends the source and the picture.
  Step Finish(Info& info);

  const Datastream& stream() const { return stream_; }

 private:
  Step Open(Info& info);
  Step Advance(Info& info, int& event);
  Step ReadToEoi(Info& info);
  Step Preload(Info& info);
  void PrepareOutput(Info& info);
  Step PrepareRead(Info& info, bool& has_rows);
  Step Fill(Info& info, Destination& destination);
  void MoveTo(Info& info, uint32_t scanline);
  Step MakeArrays(Info& info, const OutputPlan& plan);
  Step FillArrays(Info& info);

  const Settings& settings_;
  Datastream stream_;
  Playback playback_;
  bool streamed_ = false;
  bool buffered_ = false;

  OutputPlan plan_;
  int passes_completed_ = 0;
  // These are the next row of the picture, the one that the decoder's pass
  // starts at, and the one after the last that it gave.
  uint32_t scanline_ = 0;
  uint32_t first_scanline_ = 0;
  uint32_t decoded_end_ = 0;

  std::span<jvirt_barray_ptr> arrays_;
  uint32_t imcu_rows_in_arrays_ = 0;
  // The arrays are up to date while the spool has this size.
  std::optional<uint64_t> arrays_filled_at_;
};

// Records that the call is not allowed now.
inline Step FailState(Info& info) {
  return Fail(info, JERR_BAD_STATE, {info.global_state});
}

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_DECOMPRESSION_H_
