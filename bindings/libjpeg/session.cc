#include "bindings/libjpeg/session.h"

#include <new>
#include <utility>

namespace sluice::libjpeg {
namespace {

// The system's entropy decoder never runs, so its field is free to hold this.
Session* SessionIn(j_common_ptr common) {
  return reinterpret_cast<Session*>(reinterpret_cast<Info*>(common)->entropy);
}

}  // namespace

Session* Session::Of(Info& info) {
  if (info.mem == nullptr || !info.is_decompressor) {
    static_cast<void>(FailState(info));
    return nullptr;
  }
  if (info.entropy != nullptr) return SessionIn(Common(info));
  auto* session = new (std::nothrow) Session;
  if (session == nullptr) {
    static_cast<void>(Fail(info, JERR_OUT_OF_MEMORY, {0}));
    return nullptr;
  }
  info.entropy = reinterpret_cast<jpeg_entropy_decoder*>(session);
  session->free_pool_ = std::exchange(info.mem->free_pool, FreePool);
  session->self_destruct_ =
      std::exchange(info.mem->self_destruct, SelfDestruct);
  return session;
}

void Session::FreePool(j_common_ptr common, int pool) {
  Session& session = *SessionIn(common);
  if (pool == JPOOL_IMAGE) {
    session.input_complete_ = session.input_complete();
    session.picture_.reset();
  }
  session.free_pool_(common, pool);
}

void Session::SelfDestruct(j_common_ptr common) {
  Session* session = SessionIn(common);
  common->mem->free_pool = session->free_pool_;
  common->mem->self_destruct = session->self_destruct_;
  reinterpret_cast<Info*>(common)->entropy = nullptr;
  delete session;
  common->mem->self_destruct(common);
}

Step Session::Begin(Info& info) {
  picture_.reset();
  fault_.reset();
  in_call_ = input_complete_ = false;
  settings_ = {};
  SLUICE_RETURN_UNLESS_DONE(ReadSettings(info, settings_));
  if (info.src == nullptr)
    return Refuse(info, "no source manager has been set");

  info.comp_info = nullptr;
  info.coef_bits = nullptr;
  info.input_scan_number = info.unread_marker = 0;
  info.err->reset_error_mgr(Common(info));
  info.src->init_source(&info);
  picture_.emplace(settings_, rules_);
  info.global_state = kInHeader;
  return Step::kDone;
}

Step Session::Enter(Info& info) {
  if (!picture_) return FailState(info);
  if (fault_) {
    info.err->msg_code = fault_->code;
    info.err->msg_parm = fault_->parameters;
    return Step::kFailed;
  }
  if (std::exchange(in_call_, true)) {
    return Refuse(
        info, "an earlier call did not return, so the picture must be aborted");
  }
  return Step::kDone;
}

Step Session::Leave(Info& info, Step step) {
  in_call_ = false;
  // These refuse one call, and change nothing. After a file that is no JPEG at
  // all, some programs go on to the next without an abort.
  const int code = info.err->msg_code;
  const bool harmless = code == JERR_BAD_STATE ||
                        code == JERR_TOO_LITTLE_DATA ||
                        code == JERR_BUFFER_SIZE ||
                        code == JERR_WIDTH_OVERFLOW || code == JERR_NO_SOI;
  if (step == Step::kFailed && !harmless) fault_ = {code, info.err->msg_parm};
  return step;
}

}  // namespace sluice::libjpeg
