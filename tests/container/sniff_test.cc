#include "decoder/container/sniff.h"

#include <gtest/gtest.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace sluice {
namespace {

using std::string_view_literals::operator""sv;

TEST(Sniff, FindsTheContainers) {
  const std::vector<std::pair<std::string_view, Container>> cases = {
      {"\xFF\xD8", Container::kJpeg},
      {"\xFF\xD8\xFF\xE0\0\x10JFIF\0"sv, Container::kJpeg},
      {"\xFF\xD8\xFF\xE8\0\x20SPIFFY"sv, Container::kJpeg},
      {"\xFF\xD8\xFF\xE8\0\x20SPIFF\0"sv, Container::kSpiff},
      {"II*\0"sv, Container::kTiff},
      {"MM\0*"sv, Container::kTiff},
      {"II+\0"sv, Container::kTiff},
      {"MM\0+"sv, Container::kTiff}};
  for (const auto& [head, container] : cases) {
    const Result<Container> found = Sniff(AsBytes(head));
    ASSERT_TRUE(found.ok()) << head;
    EXPECT_EQ(*found, container) << head;
  }
}

TEST(Sniff, NamesOtherFormats) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases = {
      {"\x89PNG\r\n\x1A\n", "PNG"},
      {"RIFF\x10\0\0\0WEBPVP8 "sv, "WebP"},
      {"\0\0\0\030ftypheic\0\0\0\0mif1heic"sv, "HEIC"},
      {"\0\0\0\030ftypmif1\0\0\0\0mif1avif"sv, "AVIF"},
      {"\0\0\0\020ftypmif1\0\0\0\0"sv, "HEIF"},
      {"\0\0\0\030ftypisom\0\0\0\0isomavc1"sv, "MP4"},
      {"GIF89a", "GIF"},
      {"\xFF\x0A", "JPEG XL"},
      {"\0\0\0\x0CJXL \r\n\x87\n"sv, "JPEG XL"},
      {"\0\0\0\x0CjP  \r\n\x87\n"sv, "JPEG 2000"},
      {"\xFF\x4F\xFF\x51", "JPEG 2000"},
      {"II\xBC\x01", "JPEG XR"},
      {"BM\x46\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0"sv, "BMP"},
      {"%PDF-1.7", "PDF"},
      {"P6\n1 1\n", "PNM"},
      {"<!DOCTYPE html>", "HTML"},
      {"<SVG xmlns=", "SVG"},
      {"<?php echo", "PHP"},
      {"PK\3\4", "ZIP"}};
  for (const auto& [head, name] : cases) {
    const Status status = Sniff(AsBytes(head)).status();
    EXPECT_EQ(status, Unsupported(Code::kOtherFormat, 0)) << name;
    EXPECT_NE(status.message().find(name), std::string::npos)
        << name << ": " << status.message();
  }
}

TEST(Sniff, RefusesEmptyAndUnknownInput) {
  EXPECT_EQ(Sniff({}).status(), Invalid(Code::kEmptyInput, 0));
  for (const std::string_view head :
       {"\xFF"sv, "II*"sv, "RIFF"sv, "   "sv, "BMW and other long words"sv}) {
    EXPECT_EQ(Sniff(AsBytes(head)).status(), Invalid(Code::kUnknownFormat, 0));
  }
}

}  // namespace
}  // namespace sluice
