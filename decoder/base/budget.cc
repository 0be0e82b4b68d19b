#include "decoder/base/budget.h"

#include <algorithm>
#include <limits>
#include <new>

namespace sluice {
namespace {

// The default work limit; docs/limits.md derives these.
constexpr uint64_t kWorkForAnyFile = 24'000'000;
constexpr uint64_t kWorkPerPixel = 8;
constexpr uint64_t kSmallFile = uint64_t{1} << 20;
constexpr uint64_t kWorkPerByteOfSmallFile = 32;
constexpr uint64_t kWorkPerLaterByte = 256;

// Beyond this, pointer differences overflow.
constexpr uint64_t kLargestBlock = std::numeric_limits<std::ptrdiff_t>::max();

}  // namespace

void* AllocateBlock(Allocator* allocator, size_t size) {
  if (allocator != nullptr) return allocator->Allocate(size, kBlockAlignment);
  return ::operator new(size, std::align_val_t{kBlockAlignment}, std::nothrow);
}

void FreeBlock(Allocator* allocator, void* block, size_t size) {
  if (block == nullptr) return;
  if (allocator != nullptr) {
    allocator->Free(block, size, kBlockAlignment);
  } else {
    ::operator delete(block, std::align_val_t{kBlockAlignment});
  }
}

Budget::Budget(const Limits& limits, Allocator* allocator, size_t owner_size)
    : limits_(limits),
      allocator_(allocator),
      memory_(owner_size),
      peak_memory_(owner_size) {}

void Budget::MarkPosition(uint64_t offset) {
  position_ = offset;
  furthest_position_ = std::max(furthest_position_, offset);
}

void Budget::Renew(uint64_t offset) {
  origin_ = position_ = furthest_position_ = offset;
  earlier_work_ = work_;
  pixels_ = metadata_ = work_ceiling_ = 0;
}

Status Budget::AdmitPixels(CheckedSize pixels) {
  if (!pixels.FitsIn(limits_.max_pixels)) {
    return OverLimit(Code::kPixelLimit,
                     {"{} pixels are over the pixel limit of {}",
                      pixels.value(), limits_.max_pixels});
  }
  pixels_ = std::max(pixels_, pixels.value());
  return Ok();
}

Status Budget::AdmitScans(uint64_t scans_in_frame) const {
  if (scans_in_frame <= limits_.max_scans) return Ok();
  return OverLimit(Code::kScanLimit, {"the frame is over the scan limit of {}",
                                      limits_.max_scans});
}

Status Budget::AdmitMemory(CheckedSize bytes) const {
  const CheckedSize total = bytes + memory_;
  if (total.FitsIn(limits_.max_memory)) return Ok();
  return OverLimit(Code::kMemoryLimit,
                   {"{} bytes are needed, over the memory limit of {}",
                    total.value(), limits_.max_memory});
}

Status Budget::ChargeMetadata(CheckedSize bytes) {
  const CheckedSize total = bytes + metadata_;
  if (!total.FitsIn(limits_.max_metadata)) {
    return OverLimit(Code::kMetadataLimit,
                     {"the file is over the metadata limit of {} bytes",
                      limits_.max_metadata});
  }
  metadata_ = total.value();
  return Ok();
}

Status Budget::RaiseCeilingAndCharge(CheckedSize steps) {
  const CheckedSize total = steps + (work_ - earlier_work_);
  if (!total.FitsIn(WorkLimit())) {
    return OverLimit(
        Code::kWorkLimit,
        {"decoding is over the work limit of {} steps", WorkLimit()});
  }
  work_ = (total + earlier_work_).value();
  work_ceiling_ = (CheckedSize(WorkLimit()) + earlier_work_).value();
  return Ok();
}

Result<void*> Budget::Allocate(CheckedSize bytes) {
  SLUICE_RETURN_IF_ERROR(AdmitMemory(bytes));
  void* block =
      bytes.FitsIn(kLargestBlock)
          ? AllocateBlock(allocator_, static_cast<size_t>(bytes.value()))
          : nullptr;
  if (block == nullptr) {
    return Status(StatusKind::kOutOfMemory, Code::kOutOfMemory, position_,
                  {"out of memory: could not get {} bytes", bytes.value()});
  }
  memory_ += bytes.value();
  peak_memory_ = std::max(peak_memory_, memory_);
  return block;
}

void Budget::Free(void* block, size_t bytes) {
  FreeBlock(allocator_, block, bytes);
  memory_ -= bytes;
}

Status Budget::OverLimit(Code code, Detail detail) const {
  return {StatusKind::kLimit, code, position_, detail};
}

uint64_t Budget::WorkLimit() const {
  if (limits_.max_work) return *limits_.max_work;
  const uint64_t bytes = furthest_position_ - origin_;
  const uint64_t early_bytes = std::min(bytes, kSmallFile);
  return (CheckedSize(pixels_) * kWorkPerPixel +
          early_bytes * kWorkPerByteOfSmallFile +
          CheckedSize(bytes - early_bytes) * kWorkPerLaterByte +
          kWorkForAnyFile)
      .value();
}

}  // namespace sluice
