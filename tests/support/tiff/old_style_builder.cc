#include "tests/support/tiff/old_style_builder.h"

#include <algorithm>
#include <vector>

namespace sluice::test {
namespace {

using Blob = std::vector<uint8_t>;

int StripCount(const TiffSpec& page) {
  return (page.height + page.rows - 1) / page.rows;
}

// In the units of JpegSpec::restart_interval.
int StripInterval(const TiffSpec& page) {
  const Sampling luma = page.jpeg.sampling[0];
  if (page.jpeg.process == Process::kLossless) return page.rows / luma.vertical;
  const int mcu_width = 8 * luma.horizontal;
  return (page.width + mcu_width - 1) / mcu_width *
         (page.rows / (8 * luma.vertical));
}

std::vector<Blob> CutAtRestarts(const OldStyleSpec& spec, const Blob& data) {
  const int own = spec.page.jpeg.restart_interval;
  const int intervals_per_strip = own == 0 ? 1 : StripInterval(spec.page) / own;
  std::vector<Blob> strips(1);
  int restarts = 0;
  for (size_t i = 0; i < data.size(); ++i) {
    strips.back().push_back(data[i]);
    const bool is_restart =
        i > 0 && data[i - 1] == 0xFF && (data[i] & 0xF8) == marker::kRst0;
    if (!is_restart || ++restarts % intervals_per_strip != 0) continue;
    if (!spec.keeps_markers) strips.back().resize(strips.back().size() - 2);
    strips.emplace_back();
  }
  return strips;
}

std::vector<Blob> CutEvenly(const Blob& data, int count) {
  std::vector<Blob> strips(count);
  for (size_t i = 0; i < data.size(); ++i) {
    strips[i * count / data.size()].push_back(data[i]);
  }
  return strips;
}

// The table in `wanted`'s class and slot, without that byte.
Blob FindTable(const JpegFile& file, uint8_t kind, uint8_t wanted) {
  for (const JpegPiece& piece : file.pieces) {
    for (size_t at = 0; piece.marker == kind && at < piece.payload.size();) {
      const auto table = std::span(piece.payload).subspan(at + 1);
      size_t size = kind == marker::kDqt ? 64 : 16;
      for (size_t i = 0; kind == marker::kDht && i < 16; ++i) size += table[i];
      if (piece.payload[at] == wanted) {
        return {table.begin(), table.begin() + static_cast<ptrdiff_t>(size)};
      }
      at += 1 + size;
    }
  }
  return {};
}

void AddTableTag(const JpegFile& file, size_t components, uint16_t tag,
                 TiffPage& page) {
  const uint8_t kind =
      tag == tiff_tag::kJpegQTables ? marker::kDqt : marker::kDht;
  const uint8_t table_class = tag == tiff_tag::kJpegAcTables ? 0x10 : 0;
  TiffEntry entry = {tag};
  for (size_t i = 0; i < components; ++i) {
    Blob table = FindTable(file, kind, table_class | (i == 0 ? 0 : 1));
    if (table.empty()) table = FindTable(file, kind, table_class);
    if (table.empty()) return;
    entry.values.push_back({.number = page.blobs[0].size(), .offset_of = 0});
    page.blobs[0].insert(page.blobs[0].end(), table.begin(), table.end());
  }
  page.Set(entry);
}

void AddHeaderTags(const OldStyleSpec& spec, JpegFile& file, TiffPage& page) {
  for (const uint16_t tag : {tiff_tag::kJpegQTables, tiff_tag::kJpegDcTables,
                             tiff_tag::kJpegAcTables}) {
    AddTableTag(file, spec.page.jpeg.sampling.size(), tag, page);
  }
  if (spec.page.jpeg.process == Process::kLossless) {
    page.SetShorts(tiff_tag::kJpegProc, {14})
        .SetShorts(tiff_tag::kJpegLosslessPredictors,
                   {spec.page.jpeg.predictor});
  }
  if (file.Count(marker::kDri) == 0) return;
  const Blob& interval = file.Find(marker::kDri).payload;
  page.SetShorts(tiff_tag::kJpegRestartInterval,
                 {interval[0] << 8 | interval[1]});
}

// `file` has lost its coded data.
void PlaceHeader(const OldStyleSpec& spec, JpegFile file, TiffPage& page) {
  if (spec.header == OldHeader::kTags) return AddHeaderTags(spec, file, page);
  const Blob header = file.RemoveAll(marker::kEoi).Bytes();
  size_t apart = spec.header == OldHeader::kInFirstStrip ? 0 : header.size();
  if (spec.header == OldHeader::kWithoutScan) {
    apart = file.OffsetOf(marker::kSos);
  }
  const auto split = header.begin() + static_cast<ptrdiff_t>(apart);
  page.blobs[0].assign(header.begin(), split);
  page.blobs[1].insert(page.blobs[1].begin(), split, header.end());
  if (apart == 0) return;
  page.Set({.tag = tiff_tag::kJpegInterchangeFormat,
            .values = {{.offset_of = 0}}})
      .SetLong(tiff_tag::kJpegInterchangeFormatLength, apart);
}

// Tiles and planes are coded one by one. Returns the first one's header.
JpegFile AddSeparateSegments(const OldStyleSpec& spec, TiffPage& page) {
  TiffSpec separate = spec.page;
  separate.jpeg.tables = HuffmanTables::kStandard;
  const TiffPage streams = BuildTiffPage(separate);
  for (const Blob& stream : streams.blobs) {
    page.blobs.push_back(JpegFile::Parse(stream).Find(marker::kSos).tail);
  }
  return JpegFile::Parse(streams.blobs[0]);
}

JpegFile AddStrips(const OldStyleSpec& spec, TiffPage& page) {
  JpegFile file = OldStyleSource(spec);
  const Blob& data = file.Find(marker::kSos).tail;
  for (const Blob& strip : spec.continuous
                               ? CutEvenly(data, StripCount(spec.page))
                               : CutAtRestarts(spec, data)) {
    page.blobs.push_back(strip);
  }
  if (spec.keeps_markers) {
    page.blobs.back().insert(page.blobs.back().end(), {0xFF, marker::kEoi});
  }
  return file;
}

}  // namespace

JpegFile OldStyleSource(const OldStyleSpec& spec) {
  JpegSpec jpeg = spec.page.jpeg;
  jpeg.width = spec.page.width;
  jpeg.height = spec.page.height;
  if (StripCount(spec.page) > 1 && !spec.continuous &&
      jpeg.restart_interval == 0) {
    jpeg.restart_interval = StripInterval(spec.page);
  }
  return BuildJpeg(jpeg, TiffPicture(spec.page));
}

TiffPage BuildOldStylePage(const OldStyleSpec& spec) {
  const bool tiled = spec.page.tile_width != 0;
  TiffPage page = DescribeTiffPage(spec.page);
  page.SetShorts(tiff_tag::kCompression, {6})
      .SetShorts(tiff_tag::kJpegProc, {1});
  page.blobs.emplace_back();
  JpegFile file = tiled || spec.page.planar ? AddSeparateSegments(spec, page)
                                            : AddStrips(spec, page);
  file.Find(marker::kSos).tail.clear();
  if (!spec.declares_interval) file.RemoveAll(marker::kDri);
  PlaceHeader(spec, file, page);
  return page.ListSegments(tiled, 1);
}

}  // namespace sluice::test
