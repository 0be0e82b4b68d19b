// Whether a frame and a scan can be decoded with what the stream has defined.

#ifndef DECODER_CODEC_JPEG_SCAN_CHECKS_H_
#define DECODER_CODEC_JPEG_SCAN_CHECKS_H_

#include "decoder/codec/jpeg/progression.h"
#include "decoder/codec/jpeg/tables.h"

namespace sluice::jpeg {

struct RareProcesses;

// Refuses a process that the host has switched off or the binary leaves out.
Status RequireProcess(Context& context, const RareProcesses* rare,
                      const FrameHeader& frame);
Status RequireRareProcess(Context& context, const RareProcesses* rare,
                          Feature feature, uint64_t offset);

// After this, every table that `scan` names exists and is usable.
Status CheckScanTables(Context& context, const FrameHeader& frame,
                       const ScanHeader& scan, const Progression& progression,
                       Tables& tables);

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_SCAN_CHECKS_H_
