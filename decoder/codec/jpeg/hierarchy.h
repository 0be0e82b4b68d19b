// T.81 Annex J: a picture made of frames that refine one another.

#ifndef DECODER_CODEC_JPEG_HIERARCHY_H_
#define DECODER_CODEC_JPEG_HIERARCHY_H_

#include "decoder/codec/frame_plan.h"
#include "decoder/codec/jpeg/frame_header.h"

namespace sluice::jpeg {

// B.3.3: whether the reference is doubled before the next frame.
struct Expansion {
  bool across = false;
  bool down = false;
};

class Hierarchy {
 public:
  virtual ~Hierarchy() = default;

  // Returns the plan to decode `frame` with. It must live until EndFrame.
  virtual Result<FramePlan> BeginFrame(const FrameHeader& frame,
                                       Expansion expansion) = 0;
  virtual void EndFrame() = 0;

  // Whether every component has reached the picture's size, or will have by the
  // end of the frame that is open.
  virtual bool full_size() const = 0;

  // Delivers the picture, enlarging it if it is not of full size.
  virtual Task<Status> Finish() = 0;
};

}  // namespace sluice::jpeg

#endif  // DECODER_CODEC_JPEG_HIERARCHY_H_
