// A Sink that calls C functions.

#ifndef BINDINGS_C_CALLBACK_SINK_H_
#define BINDINGS_C_CALLBACK_SINK_H_

#include <cstdint>
#include <utility>

#include "bindings/c/translate.h"
#include "sluice/internal/latch.h"
#include "sluice/sink.h"
#include "sluice/sluice.h"

namespace sluice::c {

class CallbackSink final : public Sink {
 public:
  // The `struct_size` of `callbacks` is the caller's, which tells its release.
  // A request that cannot be translated is kept in `latch`.
  CallbackSink(const sluice_callbacks& callbacks, internal::Latch& latch)
      : callbacks_(callbacks), latch_(latch) {}

  // Makes the running callback pause, or returns false if none is running. No
  // return value could say this: the first release cancels on all but zero.
  bool Pause();

  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnHeight(uint32_t height) override;
  Flow OnRows(const Rows& rows) override;
  Flow OnPlaneRows(uint8_t component, const Rows& rows) override;
  Flow OnCoefficients(const CoefficientRow& row) override;
  Flow OnDamagedRows(uint32_t first, uint32_t count) override;
  Flow OnScanEnd(const ScanInfo& scan) override;
  Flow OnSegment(const Segment& segment) override;
  Flow OnMetadata(const Metadata& metadata) override;
  Flow OnField(const Field& field) override;
  Flow OnThumbnail(const ThumbnailInfo& thumbnail) override;
  Flow OnPage(const PageInfo& page) override;
  Flow OnWarning(const Warning& warning) override;
  Flow OnPictureEnd(const PictureEnd& end) override;

 private:
  enum class Phase : uint8_t { kIdle, kInCallback, kPausing };

  template <typename Callback, typename... Args>
  Flow Call(Callback callback, Args... args) {
    if (callback == nullptr) return Flow::kContinue;
    phase_ = Phase::kInCallback;
    const Flow flow = ToFlow(callback(callbacks_.user, args...));
    const bool pausing = std::exchange(phase_, Phase::kIdle) == Phase::kPausing;
    return pausing && flow == Flow::kContinue ? Flow::kPause : flow;
  }

  sluice_callbacks callbacks_;
  internal::Latch& latch_;
  Phase phase_ = Phase::kIdle;
};

}  // namespace sluice::c

#endif  // BINDINGS_C_CALLBACK_SINK_H_
