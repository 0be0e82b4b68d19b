#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "sluice/sluice.h"
#include "sluice/stdio_source.h"
#include "tests/c_api/host.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"

namespace sluice::test {
namespace {

using testing::Contains;

// A reader of a file that comes `piece` bytes at a time.
struct Puller {
  explicit Puller(Blob bytes, const sluice_options* options = nullptr,
                  const sluice_callbacks* callbacks = nullptr)
      : file(std::move(bytes)) {
    created = sluice_reader_create(options, Read, this, callbacks, &reader);
  }
  ~Puller() { sluice_reader_destroy(reader); }

  static ptrdiff_t Read(void* source, uint8_t* buffer, size_t size) {
    Puller& it = *static_cast<Puller*>(source);
    if (!it.in_read()) return -1;
    size = std::min({size, it.piece, it.file.size() - it.position});
    std::copy_n(it.file.data() + it.position, size, buffer);
    it.position += size;
    return static_cast<ptrdiff_t>(size);
  }

  Blob file;
  size_t piece = 100;
  size_t position = 0;
  std::function<bool()> in_read = [] { return true; };
  sluice_reader* reader = nullptr;
  sluice_status created;
};

// Stops at the end or at an error.
Blob ReadAllRows(sluice_reader* reader, const sluice_request* request,
                 size_t rows_per_call) {
  auto layout = Sized<sluice_layout>();
  Blob pixels;
  if (sluice_reader_start(reader, request, &layout) != SLUICE_OK) return pixels;
  const size_t stride = layout.row_bytes + 3;
  Blob rows(stride * rows_per_call);
  uint32_t count = 0;
  do {
    sluice_reader_read_rows(reader, rows.data(), rows.size(), stride, &count);
    for (size_t y = 0; y < count; ++y) {
      pixels.insert(pixels.end(), &rows[y * stride],
                    &rows[y * stride + layout.row_bytes]);
    }
  } while (count == rows_per_call);
  return pixels;
}

TEST(CReader, GivesLibjpegsRowsInAnyBatches) {
  for (const Process process : {Process::kBaseline, Process::kProgressive}) {
    for (const size_t rows_per_call : {1, 5, 100}) {
      Puller puller(
          BuildJpeg({.width = 75, .height = 61, .process = process}).Bytes());
      auto info = Sized<sluice_image_info>();
      ASSERT_EQ(sluice_reader_header(puller.reader, &info), SLUICE_OK);
      EXPECT_EQ(info.height, 61U);
      EXPECT_LT(puller.position, puller.file.size());
      auto request = Sized<sluice_request>();
      request.format = SLUICE_FORMAT_RGB8;
      request.scale = 2;
      EXPECT_EQ(ReadAllRows(puller.reader, &request, rows_per_call),
                DecodeWithLibjpeg(puller.file, {.format = PixelFormat::kRgb8,
                                                .scale = Scale::kHalf})
                    .pixels.bytes);
      EXPECT_EQ(sluice_reader_finish(puller.reader), SLUICE_OK);
      auto summary = Sized<sluice_summary>();
      ASSERT_EQ(sluice_reader_summary(puller.reader, &summary), SLUICE_OK);
      EXPECT_TRUE(summary.done && !summary.damaged);
    }
  }
}

TEST(CReader, ReadsAStdioStream) {
  Blob file = BuildJpeg().Bytes();
  const Blob expected = DecodeWithLibjpeg(file, {}).pixels.bytes;
  // A stream that is open only for appending cannot be read.
  for (const std::string mode : {"r", "a"}) {
    FILE* stream = fmemopen(file.data(), file.size(), mode.c_str());
    sluice_reader* reader = nullptr;
    ASSERT_EQ(sluice_reader_create(nullptr, sluice_read_stdio, stream, nullptr,
                                   &reader),
              SLUICE_OK);
    EXPECT_EQ(ReadAllRows(reader, nullptr, 7), mode == "r" ? expected : Blob());
    EXPECT_EQ(sluice_reader_finish(reader),
              mode == "r" ? SLUICE_OK : SLUICE_CANCELLED);
    sluice_reader_destroy(reader);
    EXPECT_EQ(std::fclose(stream), 0);
  }
}

TEST(CReader, CallbacksHearOfMetadataAndWarnings) {
  Blob file = BuildJpeg()
                  .InsertAfter(marker::kApp0, TextPiece(marker::kCom, "hi"))
                  .Bytes();
  file.resize(file.size() - 30);
  std::vector<std::string> heard;
  auto callbacks = Sized<sluice_callbacks>();
  callbacks.user = &heard;
  callbacks.on_metadata = [](void* user, const sluice_metadata* metadata) {
    static_cast<decltype(heard)*>(user)->emplace_back(
        metadata->data, metadata->data + metadata->size);
    return 0;
  };
  callbacks.on_warning = [](void* user, uint32_t,
                            const sluice_problem* warning) {
    static_cast<decltype(heard)*>(user)->emplace_back(warning->name);
    return 0;
  };
  const Puller puller(file, nullptr, &callbacks);
  EXPECT_EQ(sluice_reader_finish(puller.reader), SLUICE_OK);
  EXPECT_THAT(heard, Contains("hi"));
  EXPECT_THAT(heard, Contains("truncated"));

  callbacks.on_rows = [](void*, const sluice_rows*) { return 0; };
  EXPECT_EQ(Puller(file, nullptr, &callbacks).created, SLUICE_MISUSE);
}

TEST(CReader, AFailedReadIsNotTakenForTheEnd) {
  Puller puller(BuildJpeg().Bytes());
  puller.piece = 1;
  const size_t readable = puller.file.size() - 30;
  puller.in_read = [&] { return puller.position < readable; };
  EXPECT_EQ(sluice_reader_finish(puller.reader), SLUICE_CANCELLED);
  auto error = Sized<sluice_problem>();
  ASSERT_EQ(sluice_reader_error(puller.reader, &error), SLUICE_OK);
  EXPECT_EQ(error.offset, readable);
}

TEST(CReader, MisuseIsAStatus) {
  sluice_reader* none = nullptr;
  EXPECT_EQ(sluice_reader_create(nullptr, nullptr, nullptr, nullptr, &none),
            SLUICE_MISUSE);
  EXPECT_EQ(sluice_reader_finish(none), SLUICE_MISUSE);

  Puller puller(BuildJpeg().Bytes());
  puller.in_read = [&] {
    EXPECT_EQ(sluice_reader_finish(puller.reader), SLUICE_MISUSE);
    EXPECT_EQ(sluice_reader_destroy(puller.reader), SLUICE_MISUSE);
    return true;
  };
  Blob row(size_t{32} * 4);
  uint32_t count = 0;
  EXPECT_EQ(sluice_reader_header(puller.reader, nullptr), SLUICE_MISUSE);
  EXPECT_EQ(sluice_reader_read_rows(puller.reader, row.data(), row.size(), 0,
                                    nullptr),
            SLUICE_MISUSE);
  EXPECT_EQ(
      sluice_reader_read_rows(puller.reader, row.data(), row.size(), 0, &count),
      SLUICE_OK);
  EXPECT_EQ(count, 1U);
  EXPECT_EQ(sluice_reader_read_rows(puller.reader, row.data(), row.size() - 1,
                                    0, &count),
            SLUICE_MISUSE);
  EXPECT_EQ(count, 0U);
  EXPECT_EQ(sluice_reader_finish(puller.reader), SLUICE_MISUSE);
}

TEST(CReader, SurvivesEveryRefusedAllocation) {
  const Blob file = BuildJpeg().Bytes();
  sluice_status status = SLUICE_OUT_OF_MEMORY;
  for (size_t fail_at = 0; status == SLUICE_OUT_OF_MEMORY; ++fail_at) {
    CountingAllocator allocator(fail_at);
    const sluice_options options = WithAllocator(allocator);
    {
      const Puller puller(file, &options);
      ReadAllRows(puller.reader, nullptr, 1);
      status = puller.reader != nullptr ? sluice_reader_finish(puller.reader)
                                        : puller.created;
    }
    ASSERT_EQ(status != SLUICE_OK, allocator.failed());
    EXPECT_EQ(allocator.live_blocks(), 0U);
  }
  EXPECT_EQ(status, SLUICE_OK);
}

}  // namespace
}  // namespace sluice::test
