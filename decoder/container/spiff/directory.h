// T.84 F.2.2: the directory, one entry at a time.

#ifndef DECODER_CONTAINER_SPIFF_DIRECTORY_H_
#define DECODER_CONTAINER_SPIFF_DIRECTORY_H_

#include <array>
#include <cstdint>
#include <optional>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/base/memory.h"
#include "decoder/container/spiff/image_header.h"
#include "decoder/container/spiff/indexes.h"
#include "decoder/container/spiff/indirect_data.h"
#include "decoder/container/spiff/plain_entries.h"

namespace sluice::spiff {

// The thumbnail that Options::thumbnail names.
struct WantedThumbnail {
  ImageHeader picture;
  uint64_t offset = 0;
  bool direct = false;
  Buffer<uint8_t> direct_data = {};
};

class Directory {
 public:
  Directory(Context& context, const ImageHeader& picture)
      : context_(context),
        picture_(picture),
        scan_index_(context),
        indirect_(context) {}

  Pacer& pacer() { return context_.pacer(); }

  // Any entry but the last. `data` follows its tag.
  Status Read(Tag tag, ByteReader data);

  // After the last entry: says what those that are absent mean.
  Status ApplyDefaults();

  // Once the image data has ended: checks and reports what entries point to.
  Task<Status> Finish(uint64_t image_end, uint64_t file_end,
                      bool restarts_seen);

  const ImageHeader& picture() const { return picture_; }
  uint32_t thumbnail_count() const { return thumbnail_count_; }
  const std::optional<WantedThumbnail>& wanted_thumbnail() const {
    return wanted_thumbnail_;
  }
  ScanIndex& scan_index() { return scan_index_; }
  IndirectStore& store() { return indirect_.store(); }
  const IndirectData& indirect() const { return indirect_; }

 private:
  Status Dispatch(Entry& entry);
  Status CheckPadding(const Entry& entry, uint64_t size);
  Status ReadStringEntry(Entry& entry);
  Status ReadThumbnail(Entry& entry);
  Status ListThumbnail(const ImageHeader& thumbnail, uint64_t offset,
                       std::optional<Bytes> direct_data);
  Status ReadTileIndex(Entry& entry);
  Status ReadScanIndex(Entry& entry);
  Status PointTo(const Reference& reference);
  Status CheckIndirectAllowed(Tag tag, uint64_t entry_offset);

  Context& context_;
  ImageHeader picture_;
  std::array<int32_t, kEntryKinds.size()> counts_ = {};
  uint32_t thumbnail_count_ = 0;
  std::optional<WantedThumbnail> wanted_thumbnail_;
  std::optional<uint64_t> tile_index_offset_;
  ScanIndex scan_index_;
  IndirectData indirect_;
};

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_DIRECTORY_H_
