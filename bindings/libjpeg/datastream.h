// The input side: follows one datastream from SOI to EOI, as jpeg_consume_input
// does, and keeps the public fields up to date.
//
// It decodes nothing. It writes a plain JPEG stream into a spool, for Playback
// to decode: headers made from the public fields, the coded data as it came,
// and no metadata.

#ifndef BINDINGS_LIBJPEG_DATASTREAM_H_
#define BINDINGS_LIBJPEG_DATASTREAM_H_

#include <cstdint>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/derived_fields.h"
#include "bindings/libjpeg/header_fields.h"
#include "bindings/libjpeg/marker_reader.h"
#include "bindings/libjpeg/messages.h"
#include "bindings/libjpeg/settings.h"
#include "decoder/base/budget.h"
#include "decoder/base/memory.h"
#include "rewrite/io/spool.h"

namespace sluice::libjpeg {

class Datastream {
 public:
  // Both must outlive it.
  Datastream(const Settings& settings, MarkerRules& rules)
      : settings_(settings),
        rules_(rules),
        budget_(settings.limits, nullptr),
        reader_(budget_),
        spool_(budget_) {}

  // Reads some coded data, or else up to the next scan or EOI. `event` is what
  // jpeg_consume_input returns. BeginFirstScan must follow the first scan
  // header.
  Step Advance(Info& info, int& event);
  // Takes the header as the program has left it.
  Step BeginFirstScan(Info& info);

  Process process() const { return process_; }
  bool has_multiple_scans() const { return multiple_scans_; }
  bool in_scan() const { return phase_ == Phase::kCodedData; }
  bool ended() const { return phase_ == Phase::kEnded; }
  // The program wants no more of it.
  void Abandon() { phase_ = Phase::kEnded; }

  // These count the bytes spooled: all, and those up to the end of the last
  // whole scan.
  uint64_t size() const { return spool_.size(); }
  uint64_t whole_scans_size() const {
    return ended() ? size() : whole_scans_size_;
  }
  // Returns some of them, from `position` on.
  Bytes SpooledFrom(uint64_t position) const;
  // Frees the spool, when all of it has been decoded and is not needed again.
  void ReleaseSpool();

  struct Scan {
    // Where its coded data starts in the spool, and in the file.
    uint64_t position = 0;
    uint64_t offset = 0;
    // Where it ends in the spool, and at which marker. Both are zero until
    // then.
    uint64_t end = 0;
    int next_marker = 0;
  };
  // These tell which scan a spooled byte is in or after, and where it lies in
  // the file.
  Scan ScanAt(uint64_t position) const;
  uint64_t FileOffset(uint64_t position) const;

  Budget& budget() { return budget_; }

 private:
  enum class Phase : uint8_t { kBeforeSoi, kMarkers, kCodedData, kEnded };

  Step ReadMarkers(Info& info, int& event);
  Step ReadSegment(Info& info, uint8_t marker);
  Step CheckFrameMarker(Info& info, uint8_t marker) const;
  Step OnFrameHeader(Info& info, uint8_t marker, ByteReader payload);
  Step OnFirstScanHeader(Info& info);
  Step OnEoi(Info& info);
  Step BeginScan(Info& info);
  Step ReadCodedData(Info& info, int& event);

  const Settings& settings_;
  MarkerRules& rules_;
  Budget budget_;
  MarkerReader reader_;
  Phase phase_ = Phase::kBeforeSoi;

  // This is the SOFn or DHP that describes the picture, or zero before it.
  uint8_t frame_marker_ = 0;
  Process process_ = Process::kDct;
  bool multiple_scans_ = false;
  NewTables new_tables_;

  rewrite::Spool spool_;
  uint64_t released_ = 0;
  uint64_t whole_scans_size_ = 0;
  Vector<Scan> scans_;
};

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_DATASTREAM_H_
