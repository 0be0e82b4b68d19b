// The sluice_reader_* calls.

#include "sluice/reader.h"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "bindings/c/boundary.h"
#include "bindings/c/callback_sink.h"
#include "bindings/c/handle.h"
#include "bindings/c/request.h"
#include "bindings/c/translate.h"
#include "sluice/sluice.h"

namespace sluice::c {

class CallbackSource final : public Source {
 public:
  CallbackSource(sluice_read_function read, void* user)
      : read_(read), user_(user) {}

  std::optional<size_t> Read(std::span<uint8_t> buffer) override {
    const std::ptrdiff_t size = read_(user_, buffer.data(), buffer.size());
    if (size < 0) return std::nullopt;
    return static_cast<size_t>(size);
  }

 private:
  sluice_read_function read_;
  void* user_;
};

// Passes on the events that a Reader has no use for.
class ForwardingReader final : public Reader {
 public:
  ForwardingReader(const Options& options, Source& source, Sink& sink)
      : Reader(options, source), sink_(sink) {}

 private:
  Flow OnDamagedRows(uint32_t first, uint32_t count) override {
    return sink_.OnDamagedRows(first, count);
  }
  Flow OnScanEnd(const ScanInfo& scan) override {
    return sink_.OnScanEnd(scan);
  }
  Flow OnSegment(const Segment& segment) override {
    return sink_.OnSegment(segment);
  }
  Flow OnMetadata(const Metadata& metadata) override {
    return sink_.OnMetadata(metadata);
  }
  Flow OnField(const Field& field) override { return sink_.OnField(field); }
  Flow OnThumbnail(const ThumbnailInfo& thumbnail) override {
    return sink_.OnThumbnail(thumbnail);
  }
  Flow OnPage(const PageInfo& page) override { return sink_.OnPage(page); }
  Flow OnWarning(const Warning& warning) override {
    return sink_.OnWarning(warning);
  }
  Flow OnPictureEnd(const PictureEnd& end) override {
    return sink_.OnPictureEnd(end);
  }

  Sink& sink_;
};

namespace {

std::optional<sluice_callbacks> TakeReaderCallbacks(
    const sluice_callbacks* given) {
  if (given == nullptr) return EmptyStruct<sluice_callbacks>();
  const std::optional<sluice_callbacks> callbacks = TakeStruct(given);
  // The reader's own calls stand in for these, so they would never run.
  if (!callbacks || callbacks->on_header != nullptr ||
      callbacks->on_height != nullptr || callbacks->on_rows != nullptr) {
    return std::nullopt;
  }
  return callbacks;
}

Status StartReader(Reader& reader, const sluice_request* request) {
  if (request == nullptr) return reader.Start({});
  SLUICE_ASSIGN_OR_RETURN(const Request wanted, ToRequest(request));
  return reader.Start(wanted);
}

}  // namespace
}  // namespace sluice::c

namespace c = sluice::c;

struct sluice_reader {
  sluice_reader(const sluice_options& options, sluice_read_function read,
                void* user, const sluice_callbacks& callbacks)
      : allocator(options),
        source(read, user),
        sink(callbacks, latch),
        engine(c::ToOptions(options, allocator), source, sink) {}

  c::CallerAllocator allocator;
  sluice::internal::Latch latch;
  c::CallbackSource source;
  c::CallbackSink sink;
  c::ForwardingReader engine;
  bool finished = false;
};

sluice_status sluice_reader_create(const sluice_options* options,
                                   sluice_read_function read, void* source,
                                   const sluice_callbacks* callbacks,
                                   sluice_reader** reader) {
  if (reader == nullptr) return SLUICE_MISUSE;
  *reader = nullptr;
  const std::optional<sluice_options> own_options = c::TakeOptions(options);
  const std::optional<sluice_callbacks> own_callbacks =
      c::TakeReaderCallbacks(callbacks);
  if (!own_options || !own_callbacks || read == nullptr) return SLUICE_MISUSE;
  *reader =
      c::NewHandle<sluice_reader>(*own_options, read, source, *own_callbacks);
  return *reader == nullptr ? SLUICE_OUT_OF_MEMORY : SLUICE_OK;
}

sluice_status sluice_reader_destroy(sluice_reader* reader) {
  return c::Destroy(reader);
}

sluice_status sluice_reader_header(sluice_reader* reader,
                                   sluice_image_info* info) {
  if (!c::HasUsableSize(info)) return SLUICE_MISUSE;
  const sluice_status status =
      c::Run(reader, [&] { return reader->engine.ReadHeader(); });
  if (status != SLUICE_OK) return status;
  return c::GiveStruct(c::ToC(reader->engine.info()), info);
}

sluice_status sluice_reader_start(sluice_reader* reader,
                                  const sluice_request* request,
                                  sluice_layout* layout) {
  if (layout != nullptr && !c::HasUsableSize(layout)) return SLUICE_MISUSE;
  const sluice_status status =
      c::Run(reader, [&] { return c::StartReader(reader->engine, request); });
  if (status != SLUICE_OK || layout == nullptr) return status;
  return c::GiveLayout(reader->engine.size(), reader->engine.row_bytes(),
                       layout);
}

sluice_status sluice_reader_read_rows(sluice_reader* reader, void* buffer,
                                      size_t buffer_size, size_t stride,
                                      uint32_t* count) {
  if (count == nullptr) return SLUICE_MISUSE;
  *count = 0;
  return c::Run(reader, [&] {
    const auto out = c::TakeBuffer(static_cast<uint8_t*>(buffer), buffer_size);
    return out ? reader->engine.ReadRows(*out, *count, stride)
               : c::BadArgument("the buffer is null or has an impossible size");
  });
}

sluice_status sluice_reader_finish(sluice_reader* reader) {
  const sluice_status status = c::Finish(reader);
  if (status == SLUICE_OK) reader->finished = true;
  return status;
}

sluice_status sluice_reader_error(const sluice_reader* reader,
                                  sluice_problem* error) {
  return c::GiveError(reader, error);
}

sluice_status sluice_reader_summary(const sluice_reader* reader,
                                    sluice_summary* summary) {
  if (reader == nullptr) return SLUICE_MISUSE;
  return c::GiveSummary(*reader, reader->finished, summary);
}
