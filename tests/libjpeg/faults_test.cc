// Errors, warnings and limits, as a program's error manager gets them.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <functional>
#include <stdexcept>

#include "tests/libjpeg/reading.h"
#include "tests/support/jpeg/builder.h"

namespace sluice::test::drop_in {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;
using Edit = std::function<void(JpegFile&)>;

JpegFile Progressive() {
  return BuildJpeg(
      {.width = 64, .height = 64, .process = Process::kProgressive});
}

TEST(DropInFaultsTest, ErrorsAreTheSystems) {
  const std::vector<Edit> edits = {
      [](JpegFile& it) { it.pieces.erase(it.pieces.begin()); },
      [](JpegFile& it) { it.InsertAfter(marker::kApp0, {marker::kSoi}); },
      [](JpegFile& it) { it.InsertAfter(marker::kApp0, {marker::kEoi}); },
      [](JpegFile& it) { it.InsertBefore(marker::kSos, {marker::kEoi}); },
      [](JpegFile& it) { it.InsertAfter(marker::kApp0, {0xF3}); },
      [](JpegFile& it) {
        it.InsertBefore(marker::kSos, JpegPiece(it.Frame()));
      },
      [](JpegFile& it) { it.RemoveAll(it.Frame().marker); },
      [](JpegFile& it) { it.RemoveAll(marker::kDqt); },
      [](JpegFile& it) { it.SetFrameSize(64, 0); },
      [](JpegFile& it) { it.SetFrameSize(65501, 1); },
      [](JpegFile& it) { it.Frame().marker = 0xC5; },
      [](JpegFile& it) { it.Frame().payload[0] = 12; },
      [](JpegFile& it) { it.Frame().payload[7] = 0x51; },
      [](JpegFile& it) { it.Frame().payload.push_back(0); },
      [](JpegFile& it) { it.Find(marker::kDqt).payload[0] = 7; },
      [](JpegFile& it) { it.Find(marker::kDht).payload[0] = 0x25; },
      [](JpegFile& it) { it.Find(marker::kDht).payload[1] = 255; },
      [](JpegFile& it) { it.Find(marker::kSos).payload[1] = 99; },
      [](JpegFile& it) { it.Find(marker::kSos).payload[2] = 0x30; },
      [](JpegFile& it) { it.Find(marker::kSos, 2).payload.back() = 0x51; },
      [](JpegFile& it) { it.InsertAfter(marker::kApp0, {marker::kDri, {1}}); },
      [](JpegFile& it) {
        it.InsertAfter(marker::kApp0, {marker::kDac, {0x20, 0}});
      },
      [](JpegFile& it) {
        it.InsertAfter(marker::kApp0, {marker::kDac, {0, 0x12}});
      },
      [](JpegFile& it) {
        Blob overfull(20);
        overfull[0] = 0x10;
        overfull[1] = 3;
        it.InsertBefore(marker::kSos, {marker::kDht, overfull}, 1);
        it.Find(marker::kSos, 1).payload[2] = 0;
      },
      [](JpegFile& it) {
        it = BuildJpeg();
        it.InsertBefore(marker::kEoi, JpegPiece(it.Find(marker::kSos)));
      }};
  for (size_t i = 0; i < edits.size(); ++i) {
    JpegFile file = Progressive();
    edits[i](file);
    const Blob bytes = file.Bytes();
    Host system(bytes);
    Host host(bytes, Delivery::kSuspending, i);
    ReadAll(system, kSystem);
    ReadAll(host);
    ASSERT_EQ(system.errors.size(), 1) << i;
    EXPECT_EQ(Texts(host.errors), Texts(system.errors)) << i;
  }
}

TEST(DropInFaultsTest, WarningsAndPixelsAreTheSystems) {
  const std::vector<Edit> edits = {
      [](JpegFile& it) { it.Find(marker::kApp0).tail = {1, 0xFF, 0, 2}; },
      [](JpegFile& it) { it.Find(marker::kApp0).payload[5] = 2; },
      [](JpegFile& it) {
        it.RemoveAll(marker::kApp0).InsertAfter(marker::kSoi, AdobePiece(7));
      },
      [](JpegFile& it) { it.Find(marker::kSos).payload.back() = 1; },
      [](JpegFile& it) { it.Find(marker::kSos).tail.resize(100); },
      [](JpegFile& it) {
        it.RemoveAll(marker::kEoi).Find(marker::kSos).tail.resize(200);
      },
      [](JpegFile& it) {
        it = Progressive();
        const auto refines_dc = [](const JpegPiece& piece) {
          return piece.marker == marker::kSos && piece.payload[0] == 3 &&
                 piece.payload.back() == 0x10;
        };
        it.InsertBefore(marker::kEoi, JpegPiece(*std::ranges::find_if(
                                          it.pieces, refines_dc)));
      }};
  for (size_t i = 0; i < edits.size(); ++i) {
    JpegFile file = BuildJpeg({.width = 64, .height = 64});
    edits[i](file);
    const Blob bytes = file.Bytes();
    Host system(bytes);
    Host host(bytes, Delivery::kBlocking, i);
    EXPECT_EQ(ReadAll(host), ReadAll(system, kSystem)) << i;
    ASSERT_FALSE(system.warnings.empty()) << i;
    EXPECT_EQ(host.warnings.at(0).text, system.warnings[0].text) << i;
    EXPECT_EQ(host.warnings.size(), system.warnings.size()) << i;
  }
}

TEST(DropInFaultsTest, DamageInCodedDataHasLibjpegsCodeAndFirstWords) {
  const auto first_warning = [](const JpegFile& file) {
    const Blob bytes = file.Bytes();
    Host host(bytes);
    ReadAll(host);
    EXPECT_TRUE(host.errors.empty());
    return host.warnings.empty() ? Message{} : host.warnings[0];
  };
  JpegFile file = BuildJpeg();
  Blob& data = file.Find(marker::kSos).tail;
  data.resize(data.size() + 3);
  EXPECT_EQ(first_warning(file).code, 0) << "libjpeg overlooks a few bytes";
  data.resize(data.size() + 37);
  EXPECT_EQ(first_warning(file).text,
            "Corrupt JPEG data: 40 extraneous bytes before marker 0xd9");
  data.insert(data.begin() + 9, {0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0});
  EXPECT_EQ(first_warning(file).code, JWRN_HUFF_BAD_CODE);

  JpegFile restarts = BuildJpeg({.restart_interval = 1});
  restarts.InsertAfter(
      marker::kSoi, TextPiece(marker::kCom, "the decoder does not see this"));
  Blob bytes = restarts.Bytes();
  const Blob rst1 = {0xFF, marker::kRst0 + 1};
  const auto at = std::ranges::search(bytes, rst1).begin() - bytes.begin();
  bytes[at + 1] += 4;
  Host host(bytes);
  ReadAll(host);
  EXPECT_EQ(host.warnings.at(0).code, JWRN_MUST_RESYNC);
  EXPECT_THAT(host.warnings[0].text, StartsWith("Corrupt JPEG data: byte " +
                                                std::to_string(at) + ": "));
}

TEST(DropInFaultsTest, EachLimitNamesItsVariable) {
  const Blob file =
      Progressive()
          .InsertAfter(marker::kSoi,
                       TextPiece(marker::kCom, std::string(500, 'x')))
          .Bytes();
  for (const auto& [name, enough] : {std::pair{"SLUICE_MAX_PIXELS", "4K"},
                                     {"SLUICE_MAX_MEMORY", "1M"},
                                     {"SLUICE_MAX_INPUT", "64k"},
                                     {"SLUICE_MAX_SCANS", "20"},
                                     {"SLUICE_MAX_METADATA", "600"},
                                     {"SLUICE_MAX_WORK", "1G"}}) {
    const auto errors = [&, key = name](const char* value) {
      const Variable variable(key, value);
      Host host(file);
      kDropIn.save_markers(&host.info, JPEG_COM, 0xFFFF);
      ReadAll(host);
      return Texts(host.errors);
    };
    EXPECT_THAT(errors(enough), testing::IsEmpty()) << name;
    EXPECT_THAT(
        errors("3"),
        ElementsAre(AllOf(StartsWith("Sluice: byte "),
                          HasSubstr(std::string("raise it with ") + name))));
    EXPECT_THAT(errors("lots"), ElementsAre(HasSubstr(std::string(name) +
                                                      " must be a number")));
  }
}

TEST(DropInFaultsTest, AHugePictureIsRefusedBeforeItsMemoryIsTaken) {
  const Blob file = Progressive().SetFrameSize(65500, 65500).Bytes();
  Host host(file);
  EXPECT_TRUE(ReadHeader(host));
  EXPECT_FALSE(Start(host));
  EXPECT_THAT(Texts(host.errors), ElementsAre(HasSubstr("SLUICE_MAX_PIXELS")));

  const Blob smaller = BuildJpeg().SetFrameSize(16000, 16000).Bytes();
  const Variable memory("SLUICE_MAX_MEMORY", "100M");
  Host arrays(smaller);
  EXPECT_TRUE(ReadHeader(arrays));
  EXPECT_FALSE(arrays.Guard([&] { kDropIn.read_coefficients(&arrays.info); }));
  EXPECT_THAT(Texts(arrays.errors),
              ElementsAre(HasSubstr("SLUICE_MAX_MEMORY")));
}

TEST(DropInFaultsTest, WhatIsNotServedIsNamed) {
  const auto errors = [](const JpegSpec& spec,
                         void (*set)(jpeg_decompress_struct&)) {
    const Blob file = BuildJpeg(spec).Bytes();
    Host host(file);
    EXPECT_TRUE(ReadHeader(host));
    set(host.info);
    ReadRest(host);
    return Texts(host.errors);
  };
  EXPECT_THAT(errors({}, [](auto& info) { info.quantize_colors = TRUE; }),
              ElementsAre(HasSubstr("quantization")));
  EXPECT_THAT(errors({}, [](auto& info) { info.scale_num = 2; }),
              ElementsAre(HasSubstr("enlarge")));
  EXPECT_THAT(errors({.process = Process::kLossless},
                     [](auto& info) { info.raw_data_out = TRUE; }),
              ElementsAre(HasSubstr("no raw data")));
  const Variable web_only("SLUICE_WEB_ONLY", "1");
  EXPECT_THAT(errors({.arithmetic = true}, [](auto& /*info*/) {}),
              ElementsAre(HasSubstr("SLUICE_WEB_ONLY")));
}

TEST(DropInFaultsTest, AHandlerMayMendTheSizeAndReturn) {
  JpegFile file = BuildJpeg();
  const Blob sound = file.Bytes();
  Host system(sound);
  const Blob tall = file.SetFrameSize(32, 65535).Bytes();
  Host host(tall);
  host.info.err->error_exit = [](j_common_ptr common) {
    EXPECT_EQ(common->err->msg_code, JERR_IMAGE_TOO_BIG);
    reinterpret_cast<j_decompress_ptr>(common)->image_height = 24;
  };
  EXPECT_EQ(ReadAll(host), ReadAll(system, kSystem));
}

TEST(DropInFaultsTest, AHandlerMayThrowOrDestroyTheStructure) {
  const Blob file = Progressive().InsertBefore(marker::kSos, {0xF3}, 3).Bytes();
  Host throwing(file);
  throwing.info.err->error_exit = [](j_common_ptr /*common*/) {
    throw std::runtime_error("bad");
  };
  EXPECT_THROW(ReadAll(throwing), std::runtime_error);

  Host destroying(file);
  ASSERT_TRUE(ReadHeader(destroying));
  destroying.info.err->error_exit = jpeg_destroy;
  EXPECT_FALSE(kDropIn.start_decompress(&destroying.info));
  EXPECT_EQ(destroying.info.mem, nullptr);
}

TEST(DropInFaultsTest, AFileMayFollowOneThatIsNoJpeg) {
  Blob bytes = BuildJpeg().Bytes();
  bytes.insert(bytes.begin(), {'G', 'I'});
  Host host(bytes);
  Host system(bytes);
  EXPECT_FALSE(ReadHeader(host));
  EXPECT_FALSE(ReadHeader(system, kSystem));
  host.errors.clear();
  system.errors.clear();
  system.info.src->next_input_byte += 2;
  system.info.src->bytes_in_buffer -= 2;
  EXPECT_EQ(ReadAll(host), ReadAll(system, kSystem));
  EXPECT_TRUE(host.errors.empty());
}

TEST(DropInFaultsTest, AfterAJumpThePictureMustBeAborted) {
  JpegFile damaged = BuildJpeg({.width = 64, .height = 64});
  damaged.Find(marker::kSos).tail.resize(100);
  const Blob file = damaged.Bytes();
  Host host(file);
  host.jump_on_warning = true;
  EXPECT_LT(ReadAll(host).size(), 64 * 64 * 3);
  EXPECT_THAT(Texts(host.errors), ElementsAre(HasSubstr("must be aborted")));

  jpeg_abort_decompress(&host.info);
  host.Rewind();
  host.errors.clear();
  host.jump_on_warning = false;
  EXPECT_EQ(ReadAll(host).size(), 64 * 64 * 3);
  EXPECT_TRUE(host.errors.empty());
}

}  // namespace
}  // namespace sluice::test::drop_in
