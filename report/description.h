// Everything that `sluice info` says of a file.

#ifndef REPORT_DESCRIPTION_H_
#define REPORT_DESCRIPTION_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "report/findings.h"
#include "sluice/sink.h"

namespace sluice::report {

// Keeps the first items and counts the rest, so that a flood costs no memory.
template <typename Item, size_t kCapacity>
struct BoundedList {
  // `make` is called only if there is room.
  template <typename Make>
  void Add(Make make) {
    if (items.size() < kCapacity) {
      items.push_back(make());
    } else {
      ++omitted;
    }
  }

  std::vector<Item> items;
  uint64_t omitted = 0;
};

struct Description {
  // Text from the file is kept as valid UTF-8.
  struct Text {
    std::string utf8;
    bool truncated = false;
  };
  struct Field {
    std::string group;
    std::string name;
    int32_t index = -1;
    std::variant<int64_t, double, bool, Text> value;
  };
  struct Metadata {
    MetadataKind kind = MetadataKind::kComment;
    uint64_t offset = 0;
    uint64_t size = 0;
    std::optional<Text> text;
  };
  struct Thumbnail {
    uint32_t index = 0;
    std::string source;
    std::string coding;
    Size size;
    uint64_t offset = 0;
  };
  struct Page {
    uint32_t index = 0;
    Size size;
    std::string compression;
    uint64_t offset = 0;
  };
  struct Scan {
    // The span `info.components` is empty; the vector below replaces it.
    ScanInfo info;
    std::vector<uint8_t> components;
  };
  struct Segment {
    SegmentKind kind = SegmentKind::kMarker;
    uint32_t tag = 0;
    std::string name;
    uint64_t offset = 0;
    uint64_t size = 0;
  };

  // This is empty if the file failed before its header.
  std::optional<ImageInfo> image;
  BoundedList<Field, 20'000> fields;
  BoundedList<Metadata, 1000> metadata;
  BoundedList<Thumbnail, 1000> thumbnails;
  BoundedList<Page, 20'000> pages;
  BoundedList<Scan, 1000> scans;
  std::optional<Segment> trailer;
  std::optional<BoundedList<Segment, 100'000>> segments;
  Findings findings;
};

// The curve that the file names, or else the one that its format implies.
inline Transfer EffectiveTransfer(const ImageInfo& image) {
  return image.transfer != Transfer::kUnspecified ? image.transfer
                                                  : image.default_transfer;
}

// The object that `sluice info --json` prints.
std::string InfoJson(std::string_view file_name,
                     const Description& description);

}  // namespace sluice::report

#endif  // REPORT_DESCRIPTION_H_
