#include "rewrite/png/deflater.h"

#if defined(__has_feature)
#if __has_feature(memory_sanitizer)
#define SLUICE_MEMORY_SANITIZER
#endif
#endif

#if defined(SLUICE_NO_ZLIB) || defined(SLUICE_MEMORY_SANITIZER) || \
    defined(__wasm__)

namespace sluice::rewrite {

Result<Owned<Deflater>> MakeDeflater(Budget& budget, ByteWriter& out) {
  return MakeStoringDeflater(budget, out);
}

}  // namespace sluice::rewrite

#else

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <cstddef>
#include <span>
#include <utility>

#include "decoder/base/byte_reader.h"

namespace sluice::rewrite {
namespace {

class ZlibDeflater final : public Deflater {
 public:
  ZlibDeflater(Budget& budget, ByteWriter& out)
      : budget_(&budget), out_(&out) {}

  Status Open() {
    // Higher levels save little on photos, and hostile pixels can make their
    // search for matches slow.
    constexpr int kLevel = 3;
    stream_.opaque = this;
    stream_.zalloc = [](void* self, uInt items, uInt size) {
      return static_cast<ZlibDeflater*>(self)->Allocate(CheckedSize(items) *
                                                        size);
    };
    // All of zlib's state is in `blocks_`, and goes with them.
    stream_.zfree = [](void* /*self*/, void* /*block*/) {};
    const int result = deflateInit(&stream_, kLevel);
    SLUICE_RETURN_IF_ERROR(refusal_);
    SLUICE_CHECK(result == Z_OK);
    return Ok();
  }

  Status Finish() override {
    SLUICE_RETURN_IF_ERROR(status());
    return Run({}, Z_FINISH);
  }

 private:
  Status Take(Bytes bytes) override {
    constexpr size_t kLargestPiece = size_t{1} << 30;
    for (ByteReader rest(bytes, 0); !rest.empty();) {
      SLUICE_RETURN_IF_ERROR(Run(rest.TakeUpTo(kLargestPiece), Z_NO_FLUSH));
    }
    return Ok();
  }

  Status Run(Bytes input, int flush) {
    stream_.next_in = input.data();
    stream_.avail_in = static_cast<uInt>(input.size());
    do {
      stream_.next_out = output_.data();
      stream_.avail_out = static_cast<uInt>(output_.size());
      SLUICE_CHECK(deflate(&stream_, flush) != Z_STREAM_ERROR);
      out_->Write(std::span(output_).first(output_.size() - stream_.avail_out));
    } while (stream_.avail_out == 0);
    return out_->status();
  }

  void* Allocate(CheckedSize size) {
    Buffer<uint8_t> block;
    if (refusal_.ok()) refusal_ = block.Allocate(*budget_, size);
    if (refusal_.ok()) refusal_ = blocks_.PushBack(*budget_, std::move(block));
    return refusal_.ok() ? blocks_.back().span().data() : nullptr;
  }

  Budget* budget_;
  ByteWriter* out_;
  Vector<Buffer<uint8_t>> blocks_;
  Status refusal_;
  z_stream stream_ = {};
  std::array<uint8_t, 8 << 10> output_ = {};
};

}  // namespace

Result<Owned<Deflater>> MakeDeflater(Budget& budget, ByteWriter& out) {
  SLUICE_ASSIGN_OR_RETURN(Owned<ZlibDeflater> deflater,
                          MakeOwned<ZlibDeflater>(budget, budget, out));
  SLUICE_RETURN_IF_ERROR(deflater->Open());
  return Owned<Deflater>(std::move(deflater));
}

}  // namespace sluice::rewrite

#endif
