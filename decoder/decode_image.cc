#include "sluice/decode_image.h"

#include <algorithm>
#include <utility>

#include "decoder/base/budget.h"
#include "decoder/base/bytes.h"
#include "decoder/base/checked_size.h"
#include "decoder/base/unchecked.h"
#include "sluice/decoder.h"

namespace sluice {

Image::~Image() { FreeBlock(allocator_, storage_.data(), storage_.size()); }

Image::Image(Image&& other) noexcept { *this = std::move(other); }

Image& Image::operator=(Image&& other) noexcept {
  std::swap(info_, other.info_);
  std::swap(stride_, other.stride_);
  std::swap(damaged_, other.damaged_);
  std::swap(storage_, other.storage_);
  std::swap(allocator_, other.allocator_);
  return *this;
}

// Has a picture of known height decoded in place, and copies the rows of any
// other into storage that grows.
class ImageCollector final : public Sink {
 public:
  ImageCollector(const Options& options, PixelFormat format)
      : limits_(options.limits), format_(format) {
    image_.allocator_ = options.allocator;
  }

  Flow OnHeader(const ImageInfo& info, Request& request) override {
    request.format = format_;
    image_.info_ = info;
    row_bytes_ = OutputRowBytes(info, request);
    image_.stride_ = static_cast<size_t>(row_bytes_);
    in_place_ = info.height != 0;
    if (!in_place_) return Flow::kContinue;
    const Flow flow = Reserve(info.height);
    request.buffer = image_.storage_;
    return flow;
  }

  Flow OnHeight(uint32_t height) override {
    image_.info_.height = height;
    return Reserve(height);
  }

  Flow OnRows(const Rows& rows) override {
    if (in_place_) return Flow::kContinue;
    if (Reserve(uint64_t{rows.first} + rows.count) == Flow::kCancel) {
      return Flow::kCancel;
    }
    for (uint32_t i = 0; i < rows.count; ++i) {
      CopyTo(rows.row(i), image_.storage_.subspan(filled_));
      filled_ += rows.row_bytes;
    }
    return Flow::kContinue;
  }

  // `status` is the decoder's, which knows a failure here only as a cancel.
  Status Finish(const Status& status, bool damaged, Image& image) {
    if (failure_ != StatusKind::kOk) return Failure(status.offset());
    if (!status.ok()) return status;
    image_.damaged_ = damaged;
    image = std::move(image_);
    return status;
  }

 private:
  Flow Reserve(uint64_t rows) {
    const std::span<uint8_t> old = image_.storage_;
    needed_ = CheckedSize(row_bytes_) * rows;
    if (needed_.FitsIn(old.size())) return Flow::kContinue;
    if (!needed_.FitsIn(limits_.max_memory)) return Fail(StatusKind::kLimit);
    // Doubling keeps the copying linear while the height is unknown.
    const uint64_t spare =
        image_.info_.height == 0 ? uint64_t{old.size()} * 2 : 0;
    const uint64_t wanted =
        std::clamp(spare, needed_.value(), limits_.max_memory);
    const auto size = static_cast<size_t>(wanted);
    void* block = wanted <= PTRDIFF_MAX ? AllocateBlock(image_.allocator_, size)
                                        : nullptr;
    if (block == nullptr) return Fail(StatusKind::kOutOfMemory);
    SLUICE_UNCHECKED_BEGIN
    image_.storage_ = {static_cast<uint8_t*>(block), size};
    SLUICE_UNCHECKED_END
    CopyTo(old.first(filled_), image_.storage_);
    FreeBlock(image_.allocator_, old.data(), old.size());
    return Flow::kContinue;
  }

  Flow Fail(StatusKind kind) {
    failure_ = kind;
    return Flow::kCancel;
  }

  Status Failure(uint64_t offset) const {
    if (failure_ == StatusKind::kOutOfMemory) {
      return {failure_,
              Code::kOutOfMemory,
              offset,
              {"out of memory: could not get {} bytes", needed_.value()}};
    }
    return {failure_,
            Code::kMemoryLimit,
            offset,
            {"the pixels need {} bytes, over the memory limit of {}",
             needed_.value(), limits_.max_memory}};
  }

  Limits limits_;
  PixelFormat format_;
  Image image_;
  uint64_t row_bytes_ = 0;
  bool in_place_ = false;
  size_t filled_ = 0;
  CheckedSize needed_;
  StatusKind failure_ = StatusKind::kOk;
};

Status DecodeImage(std::span<const uint8_t> file, PixelFormat format,
                   Image& image, const Options& options) {
  ImageCollector collector(options, format);
  Options one_picture = options;
  one_picture.all_pages = false;
  one_picture.work_per_call = 0;
  Decoder decoder(one_picture, collector);
  Status status = decoder.Push(file);
  if (status.ok()) status = decoder.Finish();
  return collector.Finish(status, decoder.summary().damaged, image);
}

}  // namespace sluice
