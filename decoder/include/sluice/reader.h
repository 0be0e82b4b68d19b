// The pull reader, for programs that have a file or a stream and want its rows.
//
//   sluice::FileSource source(stdin);
//   sluice::Reader reader({}, source);
//   sluice::Status status = reader.Start({.format = kRgb8});
//   std::vector<uint8_t> row(reader.row_bytes());
//   for (uint32_t count = 1; status.ok() && count != 0;) {
//     status = reader.ReadRows(row, count);
//     if (count != 0) Use(row);
//   }

#ifndef SLUICE_READER_H_
#define SLUICE_READER_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <span>

#include "sluice/decoder.h"

namespace sluice {

// Where a Reader gets its bytes. It is read forward only.
class Source {
 public:
  virtual ~Source() = default;

  // Fills the start of `buffer`, and returns how much: zero at the end, or
  // nothing on failure.
  virtual std::optional<size_t> Read(std::span<uint8_t> buffer) = 0;
};

class MemorySource final : public Source {
 public:
  // `bytes` must outlive the source.
  explicit MemorySource(std::span<const uint8_t> bytes) : rest_(bytes) {}

  std::optional<size_t> Read(std::span<uint8_t> buffer) override {
    const size_t size = std::min(buffer.size(), rest_.size());
    std::copy_n(rest_.begin(), size, buffer.begin());
    rest_ = rest_.subspan(size);
    return size;
  }

 private:
  std::span<const uint8_t> rest_;
};

class FileSource final : public Source {
 public:
  // The caller opens and closes `file`.
  explicit FileSource(std::FILE* file) : file_(file) {}

  std::optional<size_t> Read(std::span<uint8_t> buffer) override {
    const size_t size = std::fread(buffer.data(), 1, buffer.size(), file_);
    if (size == 0 && std::ferror(file_) != 0) return std::nullopt;
    return size;
  }

 private:
  std::FILE* file_;
};

// Reads one picture. Each call does the earlier steps that were left out, and
// reads no more of the source than it needs, give or take 4 KB. Errors latch; a
// source that fails gives StatusKind::kCancelled.
//
// To hear of warnings and metadata, derive from it and override those callbacks
// of Sink.
class Reader : protected Sink {
 public:
  // Reads nothing yet. `source` must outlive the reader. Options::all_pages has
  // no effect.
  Reader(const Options& options, Source& source);
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;

  Status ReadHeader();
  // From ReadHeader on. A height that was unknown or too large is corrected
  // before the last row.
  const ImageInfo& info() const { return info_; }

  // Says what the rows are to be like; without it they are RGBA. It comes once,
  // before any rows. `request` must want pixels, and have no buffer.
  Status Start(const Request& request);
  Size size() const { return OutputSize(info_, request_); }
  size_t row_bytes() const;

  // Writes as many rows as fit `out`, and sets `count`. It is less only at the
  // picture's end, or with an error. A stride of zero packs the rows tightly.
  Status ReadRows(std::span<uint8_t> out, uint32_t& count, size_t stride = 0);

  // Reads the rest of the file and drops any rows that are left. Some faults
  // show only here.
  Status Finish();

  Summary summary() const { return decoder_.summary(); }

 private:
  enum class Stage : uint8_t { kBeforeHeader, kAtHeader, kInRows, kFinishing };

  Flow OnHeader(const ImageInfo& info, Request& request) final;
  Flow OnHeight(uint32_t height) final;
  std::span<uint8_t> PlaceRow(uint32_t index) final;
  Flow OnRows(const Rows& rows) final;

  void Advance();
  bool Refill();

  Source& source_;
  Decoder decoder_;
  Status status_;
  Stage stage_ = Stage::kBeforeHeader;
  ImageInfo info_;
  Request request_;

  std::array<uint8_t, 4096> chunk_ = {};
  std::span<const uint8_t> unpushed_;
  uint64_t bytes_read_ = 0;

  // The room that is left in the current call of ReadRows.
  std::span<uint8_t> out_;
  size_t out_stride_ = 0;
  uint32_t rows_wanted_ = 0;
};

}  // namespace sluice

#endif  // SLUICE_READER_H_
