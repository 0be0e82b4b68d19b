#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "sluice/sluice.h"
#include "tests/c_api/host.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/random.h"

namespace sluice::test {
namespace {

using testing::HasSubstr;

// It is larger than the decoder takes in one bite.
Blob LargeJpeg(Process process = Process::kBaseline) {
  return BuildJpeg({.width = 400, .height = 300, .process = process}).Bytes();
}

TEST(CPause, AnyPatternGivesTheSamePixelsAndEvents) {
  for (const Process process : {Process::kBaseline, Process::kProgressive}) {
    const Blob file = LargeJpeg(process);
    Host steady;
    ASSERT_EQ(steady.Decode(file), SLUICE_OK);
    for (const uint32_t one_in : {1, 2, 5}) {
      Random random(one_in);
      Host host;
      int asked = 0;
      host.request.format = SLUICE_FORMAT_RGB8;
      host.in_header = host.in_event = [&] {
        EXPECT_EQ(host.pauses, asked) << "a callback ran during a pause";
        if (!random.OneIn(one_in)) return 0;
        ++asked;
        return host.Pause();
      };
      ASSERT_EQ(host.DecodeThroughPauses(file), SLUICE_OK);
      EXPECT_GT(asked, 1);
      EXPECT_EQ(host.pauses, asked);
      EXPECT_EQ(host.pixels, DecodeWithLibjpeg(file).pixels.bytes);
      EXPECT_EQ(host.log, steady.log);
    }
  }
}

TEST(CPause, EveryReturnValueButZeroCancelsEvenAfterAPause) {
  const Blob file = BuildJpeg().Bytes();
  for (const int answer : {1, 2, 3, -1, 255, INT32_MAX, INT32_MIN}) {
    for (const bool pause : {false, true}) {
      Host host;
      host.in_header = [&] { return (pause ? host.Pause() : 0) + answer; };
      EXPECT_EQ(sluice_decoder_push(host.decoder, file.data(), file.size()),
                SLUICE_CANCELLED);
      EXPECT_FALSE(sluice_decoder_paused(host.decoder));
    }
  }
}

TEST(CPause, WorkPerCallSplitsADecode) {
  const Blob file = LargeJpeg(Process::kProgressive);
  auto options = Sized<sluice_options>();
  options.work_per_call = 10'000;
  Host host(&options);
  host.request.format = SLUICE_FORMAT_RGB8;
  ASSERT_EQ(host.DecodeThroughPauses(file), SLUICE_OK);
  EXPECT_GT(host.pauses, 10);
  EXPECT_EQ(host.pixels, DecodeWithLibjpeg(file).pixels.bytes);
}

TEST(CPause, CallsThatCannotResumeIgnoreWorkPerCall) {
  const Blob file = LargeJpeg();
  auto options = Sized<sluice_options>();
  options.work_per_call = 1;
  const sluice_image* image = nullptr;
  ASSERT_EQ(sluice_decode_image(file.data(), file.size(), SLUICE_FORMAT_RGB8,
                                &options, &image, nullptr),
            SLUICE_OK);
  EXPECT_EQ(
      Blob(image->pixels, image->pixels + image->stride * image->info->height),
      DecodeWithLibjpeg(file).pixels.bytes);
  sluice_image_destroy(image);
}

class CPausedHeader : public testing::Test {
 protected:
  void SetUp() override {
    host_.in_header = [this] { return host_.Pause(); };
    ASSERT_EQ(sluice_decoder_push(host_.decoder, file_.data(), file_.size()),
              SLUICE_OK);
    ASSERT_TRUE(sluice_decoder_paused(host_.decoder));
  }

  const Blob file_ = LargeJpeg();
  Host host_;
  sluice_request request_ = Sized<sluice_request>();
};

TEST_F(CPausedHeader, TheRequestComesLater) {
  const size_t taken = sluice_decoder_taken(host_.decoder);
  ASSERT_LT(taken, file_.size());
  EXPECT_TRUE(host_.pixels.empty());
  Blob gray(size_t{host_.info.width} * host_.info.height);
  request_.format = SLUICE_FORMAT_GRAY8;
  request_.buffer = gray.data();
  request_.buffer_size = gray.size();
  ASSERT_EQ(sluice_decoder_set_request(host_.decoder, &request_), SLUICE_OK);
  ASSERT_EQ(host_.Decode(Blob(&file_[taken], file_.data() + file_.size())),
            SLUICE_OK);
  EXPECT_EQ(
      gray,
      DecodeWithLibjpeg(file_, {.format = PixelFormat::kGray8}).pixels.bytes);
}

TEST_F(CPausedHeader, ABadRequestLatchesAndEndsThePause) {
  request_.format = 99;
  EXPECT_EQ(sluice_decoder_set_request(host_.decoder, &request_),
            SLUICE_MISUSE);
  EXPECT_FALSE(sluice_decoder_paused(host_.decoder));
  EXPECT_EQ(sluice_decoder_push(host_.decoder, "abc", 3), SLUICE_MISUSE);
  EXPECT_EQ(sluice_decoder_taken(host_.decoder), 3U);
  EXPECT_THAT(host_.Error().message, HasSubstr("format"));
}

TEST_F(CPausedHeader, ARequestAfterResumingIsTooLate) {
  ASSERT_EQ(sluice_decoder_resume(host_.decoder), SLUICE_OK);
  EXPECT_EQ(sluice_decoder_set_request(host_.decoder, &request_),
            SLUICE_MISUSE);
  EXPECT_STREQ(host_.Error().name, "call-out-of-order");
}

TEST_F(CPausedHeader, OnlyACallbackCanPauseAndAResetForgetsIt) {
  EXPECT_EQ(sluice_decoder_pause(host_.decoder), SLUICE_MISUSE);
  EXPECT_EQ(sluice_decoder_pause(nullptr), SLUICE_MISUSE);
  EXPECT_EQ(host_.Error().status, SLUICE_OK);
  ASSERT_EQ(sluice_decoder_reset(host_.decoder), SLUICE_OK);
  EXPECT_FALSE(sluice_decoder_paused(host_.decoder));
  EXPECT_EQ(sluice_decoder_taken(host_.decoder), 0U);
  host_.in_header = [] { return SLUICE_CONTINUE; };
  EXPECT_EQ(host_.DecodeThroughPauses(file_), SLUICE_OK);
  EXPECT_EQ(host_.pauses, 0);
}

}  // namespace
}  // namespace sluice::test
