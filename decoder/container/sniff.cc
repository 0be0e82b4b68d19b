#include "decoder/container/sniff.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string_view>

namespace sluice {
namespace {

using std::string_view_literals::operator""sv;

// In a pattern, '?' stands for any byte.
struct Signature {
  std::string_view pattern;
  const char* refusal;
};

// A refusal must be one literal, because a Status does not own its text.
#define SLUICE_IS(format) "this is " format ", not a JPEG, SPIFF or TIFF file"

constexpr auto kBinaryFormats = std::to_array<Signature>({
    {"\x89PNG", SLUICE_IS("a PNG image")},
    {"RIFF????WEBP", SLUICE_IS("a WebP image")},
    {"RIFF????AVI ", SLUICE_IS("an AVI video")},
    {"GIF87a", SLUICE_IS("a GIF image")},
    {"GIF89a", SLUICE_IS("a GIF image")},
    {"\xFF\x0A", SLUICE_IS("a JPEG XL image")},
    {"\0\0\0\x0CJXL "sv, SLUICE_IS("a JPEG XL image")},
    {"\0\0\0\x0CjP  "sv, SLUICE_IS("a JPEG 2000 image")},
    {"\xFF\x4F\xFF\x51", SLUICE_IS("a JPEG 2000 image")},
    {"\xFF\x10\xFF\x50", SLUICE_IS("a JPEG XS image")},
    {"II\xBC", SLUICE_IS("a JPEG XR image")},
    {"\x97JB2", SLUICE_IS("a JBIG2 image")},
    {"BM?????????????\0\0\0"sv, SLUICE_IS("a BMP image")},
    {"\0\0\1\0?\0"sv, SLUICE_IS("a Windows icon (ICO)")},
    {"8BPS", SLUICE_IS("a Photoshop (PSD) image")},
    {"qoif", SLUICE_IS("a QOI image")},
    {"v/1\x01", SLUICE_IS("an OpenEXR image")},
    {"%PDF-", SLUICE_IS("a PDF document")},
    {"%!PS", SLUICE_IS("a PostScript document")},
    {"PK\3\4", SLUICE_IS("a ZIP archive")},
    {"\x1F\x8B\x08", SLUICE_IS("gzip data")},
    {"\x1A\x45\xDF\xA3", SLUICE_IS("a WebM or Matroska video")},
    {"\177ELF", SLUICE_IS("an ELF program")},
    {"MZ", SLUICE_IS("a Windows program")},
});

// The brands of an ISO base media file, the most telling first.
constexpr auto kBrands = std::to_array<Signature>({
    {"avi?", SLUICE_IS("an AVIF image")},
    {"hei?", SLUICE_IS("a HEIC image")},
    {"hev?", SLUICE_IS("a HEIC image")},
    {"m?f1", SLUICE_IS("a HEIF image")},
    {"crx ", SLUICE_IS("a Canon raw (CR3) image")},
    {"qt  ", SLUICE_IS("a QuickTime video")},
});

// These patterns are in lower case.
constexpr auto kTextFormats = std::to_array<Signature>({
    {"<svg", SLUICE_IS("an SVG image")},
    {"<!doctype svg", SLUICE_IS("an SVG image")},
    {"<?php", SLUICE_IS("a PHP script")},
    {"<?xml", SLUICE_IS("an XML or SVG document")},
    {"<", SLUICE_IS("an HTML page")},
    {"{\"", SLUICE_IS("JSON text")},
    {"data:", SLUICE_IS("a data URL")},
    {"/9j/", SLUICE_IS("base64 text")},
    {"version https://git-lfs", SLUICE_IS("a Git LFS pointer")},
});

constexpr const char* kOtherMedia = SLUICE_IS("an MP4 video");
constexpr const char* kNetpbm = SLUICE_IS("a Netpbm (PNM) image");

#undef SLUICE_IS

constexpr std::string_view kWhitespace = " \t\r\n";

bool Matches(std::string_view head, std::string_view pattern) {
  return std::ranges::equal(
      head.substr(0, pattern.size()), pattern,
      [](char byte, char wanted) { return wanted == '?' || byte == wanted; });
}

bool MatchesText(std::string_view text, std::string_view lower_case) {
  return std::ranges::equal(
      text.substr(0, lower_case.size()), lower_case, {}, [](char c) {
        return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
      });
}

std::optional<Container> FindContainer(std::string_view head) {
  if (Matches(head, "\xFF\xD8\xFF\xE8??SPIFF\0"sv)) return Container::kSpiff;
  if (head.starts_with("\xFF\xD8")) return Container::kJpeg;
  for (const auto magic : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (head.starts_with(magic)) return Container::kTiff;
  }
  return std::nullopt;
}

const char* RefuseMediaFile(std::string_view head) {
  constexpr size_t kFirstBrand = 8;
  constexpr size_t kBrandSize = 4;
  for (const Signature& brand : kBrands) {
    for (size_t at = kFirstBrand; at < head.size(); at += kBrandSize) {
      if (Matches(head.substr(at), brand.pattern)) return brand.refusal;
    }
  }
  return kOtherMedia;
}

const char* RefuseText(std::string_view text) {
  if (text.size() >= 3 && text[0] == 'P' && text[1] >= '1' && text[1] <= '7' &&
      kWhitespace.find(text[2]) != std::string_view::npos) {
    return kNetpbm;
  }
  for (const Signature& format : kTextFormats) {
    if (MatchesText(text, format.pattern)) return format.refusal;
  }
  return nullptr;
}

// Null if the format is not known.
const char* RefuseByName(std::string_view head) {
  if (Matches(head, "????ftyp")) return RefuseMediaFile(head);
  for (const Signature& format : kBinaryFormats) {
    if (Matches(head, format.pattern)) return format.refusal;
  }
  return RefuseText(head);
}

}  // namespace

size_t PreambleSize(Bytes head) {
  // White space and byte order marks leak from web servers' scripts. Flash
  // writes an EOI.
  for (const std::string_view piece :
       {" "sv, "\t"sv, "\r"sv, "\n"sv, "\xEF\xBB\xBF"sv, "\xFE\xFF"sv,
        "\xFF\xFE"sv, "\xFF\xD9"sv}) {
    if (AsText(head).starts_with(piece)) return piece.size();
  }
  return 0;
}

Result<Container> Sniff(Bytes head, uint64_t offset) {
  if (head.empty() && offset == 0) return Invalid(Code::kEmptyInput, 0);
  const std::string_view text = AsText(head).substr(0, kSniffSize);
  if (const auto container = FindContainer(text)) {
    if (offset == 0 || container == Container::kJpeg) return *container;
    return Invalid(Code::kUnknownFormat, 0,
                   {"{} extraneous bytes before the file's header put its "
                    "offsets in doubt",
                    offset});
  }
  if (const char* refusal = RefuseByName(text)) {
    return Unsupported(Code::kOtherFormat, 0, {refusal});
  }
  return Invalid(Code::kUnknownFormat, 0);
}

}  // namespace sluice
