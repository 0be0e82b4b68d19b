// A sink that records all it hears, and checks the promises made to sinks.

#ifndef TESTS_SUPPORT_RECORDING_SINK_H_
#define TESTS_SUPPORT_RECORDING_SINK_H_

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "sluice/sink.h"
#include "tests/support/recording.h"

namespace sluice::test {

class RecordingSink : public Sink {
 public:
  // Answers the header with `request`.
  explicit RecordingSink(const Request& request = {}) : request_(request) {}

  // The callback of that index in Recording::events will cancel.
  void CancelAt(size_t event) { cancel_at_ = event; }

  Recording& recording() { return recording_; }
  const Recording& recording() const { return recording_; }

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

 protected:
  // The answer of a callback that does not cancel.
  virtual Flow ContinueOrPause() { return Flow::kContinue; }

  // Keeps the first broken promise in Recording::violation.
  void Expect(bool kept, std::string_view promise);

  Request& request() { return request_; }
  bool cancelled() const {
    return cancel_at_ && recording_.events.size() > *cancel_at_;
  }

 private:
  Flow Log(std::string_view callback, std::initializer_list<uint64_t> values);
  // Returns a digest of the rows.
  uint64_t Append(const Rows& rows, Raster& raster);

  Request request_;
  std::optional<size_t> cancel_at_;
  Recording recording_;
};

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_RECORDING_SINK_H_
