#include <gtest/gtest.h>

#include <string_view>
#include <vector>

#include "tests/support/decode.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/libjpeg_reference.h"
#include "tests/support/metadata/builder.h"
#include "tests/support/metadata/playback.h"
#include "tests/support/random.h"

namespace sluice::test {
namespace {

using std::string_view_literals::operator""sv;
using Codes = std::vector<std::string_view>;

constexpr std::string_view kPartHeader =
    "\r\n--frame\r\nContent-Type: image/jpeg\r\n\r\n";

// Its width tells it from the others.
JpegFile MotionFrame(int index, Process process = Process::kBaseline) {
  return BuildJpeg({.width = 16 + index, .height = 16, .process = process});
}

JpegFile CameraPhoto() {
  const Blob thumbnail = BuildJpeg({.width = 8, .jfif = false}).Bytes();
  return BuildJpeg({.width = 40})
      .InsertAfter(marker::kApp0,
                   ExifPiece({.thumbnail = JpegThumbnailTags(thumbnail)}));
}

DecodeSetup PageSetup(uint32_t page) { return {.options = {.page = page}}; }

// Whether `seen` holds the pixels that libjpeg gives for `picture` alone.
bool Shows(const Recording& seen, const Blob& picture) {
  return !seen.pixels.bytes.empty() &&
         seen.pixels == DecodeWithLibjpeg(picture).pixels;
}

TEST(JpegPages, ReachesEachFrameWhateverLiesBetween) {
  const std::vector<Blob> frames = {
      MotionFrame(0).Bytes(), CameraPhoto().Bytes(),
      MotionFrame(2, Process::kProgressive).Bytes(), MotionFrame(3).Bytes()};
  for (const Blob& between :
       {Blob(), Blob(5000), Blob(3, 0xFF), Ascii(kPartHeader)}) {
    Blob stream = between == Ascii(kPartHeader) ? between : Blob();
    std::vector<uint64_t> offsets;
    for (const Blob& frame : frames) {
      offsets.push_back(stream.size());
      stream = Join({stream, frame, between});
    }
    const Playback played = PlayEveryWay(stream, {.strict = true});
    ASSERT_EQ(played.pictures.size(), frames.size());
    EXPECT_TRUE(played.rest.status.ok());
    for (uint32_t i = 0; i < frames.size(); ++i) {
      const Recording alone = DecodeEveryWay(stream, PageSetup(i));
      for (const Recording* seen : {&alone, &played.pictures[i]}) {
        EXPECT_TRUE(Shows(*seen, frames[i]));
        ASSERT_EQ(seen->picture_ends.size(), 1);
        const PictureEnd& end = seen->picture_ends[0];
        EXPECT_EQ(end.index, i);
        EXPECT_EQ(end.offset, offsets[i]);
        EXPECT_EQ(end.end_offset, offsets[i] + frames[i].size());
        EXPECT_EQ(seen->FindWarning(Code::kOtherPages).has_value(),
                  seen == &alone && i == 0);
      }
      ASSERT_EQ(alone.pages.size(), frames.size());
      EXPECT_EQ(alone.pages[i].offset, offsets[i]);
      EXPECT_EQ(alone.pages[i].width, alone.pixels.width);
    }
    EXPECT_EQ(Decode(stream, PageSetup(4)).status.code(), Code::kNoSuchPage);
    EXPECT_EQ(PlayEveryWay(stream, {.page = 3}).pictures.size(), 1);
  }
}

TEST(JpegPages, OnlyAPictureInItsOwnRightIsMissed) {
  constexpr uint32_t kPreview = 0x010001;
  constexpr uint32_t kDisparity = 0x020002;
  const Blob second = MotionFrame(0).Bytes();
  for (const uint32_t type : {0U, kPreview, kDisparity}) {
    const Blob file = BuildMpo(CameraPhoto(), Ascii("vendor"), second, type);
    EXPECT_EQ(DecodeEveryWay(file).WarningNames(),
              type == kDisparity ? Codes{"other-pages"} : Codes{});
    const Recording page = DecodeEveryWay(file, PageSetup(1));
    EXPECT_TRUE(Shows(page, second));
    EXPECT_EQ(page.WarningNames(), Codes{});
  }
  const Blob photo = CameraPhoto().Bytes();
  EXPECT_EQ(Decode(Join({photo, second})).WarningNames(), Codes{});
  EXPECT_EQ(Decode(Join({photo, photo})).WarningNames(), Codes{"other-pages"});
  EXPECT_TRUE(Decode(photo).pages.empty());
}

TEST(JpegPages, AVideoOrAVendorsTrailerHoldsNone) {
  const Blob frame = MotionFrame(0).Bytes();
  const Blob video = Join({Ascii("\0\0\0\x18"sv), Ascii("ftypmp42"), frame,
                           frame, Ascii(kPartHeader), frame});
  const Blob named = Join({Ascii("\0\0\x01\x0A"sv), Ascii("Shot_1"), frame});
  for (const Blob& trailer : {video, named, Join({named, video})}) {
    const Blob file = Join({CameraPhoto().Bytes(), trailer});
    const Recording seen = DecodeEveryWay(file);
    EXPECT_TRUE(seen.pages.empty() && seen.warnings.empty());
    EXPECT_EQ(Decode(file, PageSetup(1)).status.code(), Code::kNoSuchPage);
    const Blob indexed = Join({BuildMpo(CameraPhoto(), {}, frame), trailer});
    EXPECT_EQ(PlayEveryWay(indexed).pictures.size(), 2);
  }
}

TEST(JpegPages, AFrameCutAnywhereCostsNoOther) {
  const Blob first = MotionFrame(0).Bytes();
  const Blob cut = MotionFrame(1).Bytes();
  const Blob last = MotionFrame(2).Bytes();
  // Before this, the cut frame and the next cannot be told apart.
  const size_t start = MotionFrame(1).OffsetOf(marker::kDqt) + 2;
  for (size_t size = start; size < cut.size() - 8; ++size) {
    SCOPED_TRACE(size);
    const Playback played = PlayEveryWay(
        Join({first, {cut.begin(), cut.begin() + size}, last, first}));
    EXPECT_TRUE(played.rest.status.ok());
    ASSERT_EQ(played.pictures.size(), 4);
    EXPECT_TRUE(played.pictures[1].picture_ends[0].damaged);
    EXPECT_FALSE(played.pictures[2].picture_ends[0].damaged);
    EXPECT_TRUE(Shows(played.pictures[2], last));
  }
}

TEST(JpegPages, PlaysOnAfterRandomDamage) {
  Random random(15);
  const JpegFile frame = MotionFrame(0);
  const Blob last = MotionFrame(1).Bytes();
  const size_t data = frame.TailOffsetOf(marker::kSos);
  for (int round = 0; round < 200; ++round) {
    Blob bad = frame.Bytes();
    const size_t at = data + random.Below(bad.size() - data - 3);
    bad[at] = 0xFF;
    bad[at + 1] = static_cast<uint8_t>(random.Between(0xC0, 0xFE));
    const Blob stream = Join({bad, bad, last});
    const Playback played = PlayEveryWay(stream);
    EXPECT_TRUE(played.rest.status.ok());
    EXPECT_TRUE(Shows(played.pictures.back(), last)) << round;
    DecodeEveryWay(stream);
  }
}

TEST(JpegPages, JoinsAStreamInTheMiddleOfAFrame) {
  const Blob frame = MotionFrame(0).Bytes();
  const Blob tail(frame.end() - 50, frame.end());
  EXPECT_EQ(PlayEveryWay(Join({tail, frame, frame})).pictures.size(), 2);
  EXPECT_EQ(PlayEveryWay(tail).rest.status.code(), Code::kUnknownFormat);
}

TEST(JpegPages, LimitsAndMemoryAreThoseOfOneFrame) {
  const Blob frame = MotionFrame(0)
                         .InsertAfter(marker::kApp0, XmpPiece("<x/>"))
                         .RemoveAll(marker::kDht)
                         .Bytes();
  const Summary few = PlayEveryWay(Join({frame, frame, frame})).rest.summary;
  Blob stream;
  for (int i = 0; i < 100; ++i)
    stream.insert(stream.end(), frame.begin(), frame.end());
  const Playback played =
      PlayEveryWay(stream, {.limits = {.max_input = frame.size(),
                                       .max_metadata = 50,
                                       .max_work = few.work / 2}});
  EXPECT_TRUE(played.rest.status.ok());
  ASSERT_EQ(played.pictures.size(), 100);
  EXPECT_EQ(played.rest.summary.peak_memory, few.peak_memory);
  EXPECT_EQ(played.pictures[99].pixels.height, 16);
  EXPECT_FALSE(played.pictures[0].warnings.empty());
  EXPECT_EQ(played.pictures[99].WarningNames(),
            played.pictures[0].WarningNames());
}

TEST(JpegPages, AFrameOverALimitIsSkipped) {
  const Blob small = MotionFrame(0).Bytes();
  const Blob large = BuildJpeg({.width = 200, .height = 100}).Bytes();
  const Blob stream = Join({small, large, small});
  for (const auto& [limits, code] :
       {std::pair(Limits{.max_pixels = 256}, Code::kPixelLimit),
        std::pair(Limits{.max_input = small.size()}, Code::kInputLimit)}) {
    const Playback played = PlayEveryWay(stream, {.limits = limits});
    ASSERT_EQ(played.pictures.size(), 3);
    EXPECT_TRUE(played.pictures[1].FindWarning(code));
    EXPECT_TRUE(Shows(played.pictures[2], small));
    const Options strict = {.limits = limits, .strict = true};
    EXPECT_EQ(PlayEveryWay(stream, strict).rest.status.code(), code);
    EXPECT_EQ(PlayEveryWay(large, {.limits = limits}).rest.status.code(), code);
  }
  const Options tight = {.limits = {.max_input = 5000}};
  EXPECT_EQ(PlayEveryWay(Join({small, Blob(5001)}), tight).rest.status.code(),
            Code::kInputLimit);
}

TEST(JpegPages, AThumbnailNeverPassesForAFrame) {
  const Blob plain = MotionFrame(0).Bytes();
  JpegFile photo = CameraPhoto();
  const size_t length = photo.Find(0xE1).payload.size() + 2;
  for (size_t wrong = 2; wrong < length; ++wrong) {
    photo.Find(0xE1).length = wrong;
    const Blob stream = Join({plain, plain, photo.Bytes(), plain});
    const Playback played = PlayEveryWay(stream);
    for (const Recording& seen : played.pictures)
      EXPECT_TRUE(seen.pixels.width != 8 || seen.picture_ends[0].damaged);
    EXPECT_EQ(played.pictures.size(), 4) << wrong;
    const Recording alone = Decode(stream, PageSetup(2));
    EXPECT_TRUE(!alone.status.ok() || alone.pixels.width == 40) << wrong;
  }
}

}  // namespace
}  // namespace sluice::test
