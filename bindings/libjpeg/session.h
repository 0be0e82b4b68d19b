// What the drop-in keeps for one jpeg_decompress_struct.
//
// The system's library creates, aborts and destroys that structure, and checks
// its version and size. A session joins it at the first call, and hooks the two
// methods of the memory manager by which the system ends a picture and the
// structure. So nothing leaks, however the program has left a call.

#ifndef BINDINGS_LIBJPEG_SESSION_H_
#define BINDINGS_LIBJPEG_SESSION_H_

#include <optional>

#include "bindings/libjpeg/abi.h"
#include "bindings/libjpeg/decompression.h"
#include "bindings/libjpeg/marker_reader.h"
#include "bindings/libjpeg/messages.h"
#include "bindings/libjpeg/settings.h"

namespace sluice::libjpeg {

class Session {
 public:
  // Returns null, with an error recorded, if there can be none.
  static Session* Of(Info& info);

  MarkerRules& rules() { return rules_; }

  // Starts a datastream.
  Step Begin(Info& info);

  // Calls `call` with the picture in progress, and fails if there is none.
  // After a fault of the file, or a handler's jump out of a call, the picture
  // is in no state to go on, and every call fails until the program aborts it.
  template <typename Call>
  Step Run(Info& info, Call call) {
    SLUICE_RETURN_UNLESS_DONE(Enter(info));
    return Leave(info, call(*picture_));
  }

  // This outlasts the picture, as in libjpeg.
  bool input_complete() const {
    return picture_ ? picture_->stream().ended() : input_complete_;
  }
  bool has_multiple_scans() const {
    return picture_ && picture_->stream().has_multiple_scans();
  }

 private:
  struct Fault {
    int code;
    decltype(jpeg_error_mgr::msg_parm) parameters;
  };

  static void FreePool(j_common_ptr common, int pool);
  static void SelfDestruct(j_common_ptr common);

  Step Enter(Info& info);
  Step Leave(Info& info, Step step);

  decltype(jpeg_memory_mgr::free_pool) free_pool_ = nullptr;
  decltype(jpeg_memory_mgr::self_destruct) self_destruct_ = nullptr;
  MarkerRules rules_;
  Settings settings_;
  std::optional<Decompression> picture_;
  std::optional<Fault> fault_;
  bool in_call_ = false;
  bool input_complete_ = false;
};

}  // namespace sluice::libjpeg

#endif  // BINDINGS_LIBJPEG_SESSION_H_
