// Carries over the thumbnails of the source, each in the best form that fits.

#ifndef REWRITE_CONVERT_THUMBNAIL_SET_H_
#define REWRITE_CONVERT_THUMBNAIL_SET_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "decoder/base/memory.h"
#include "rewrite/container/contents.h"
#include "rewrite/container/file_writers.h"
#include "rewrite/container/note_list.h"
#include "rewrite/io/spool.h"
#include "sluice/converter.h"
#include "sluice/events.h"

namespace sluice::rewrite {

class ThumbnailSet {
 public:
  // Each thumbnail costs another pass over the start of the input.
  static constexpr size_t kMaxCount = 32;

  ThumbnailSet(Budget& budget, const ConvertOptions& options,
               const ContainerWriter& writer, const Spool& input,
               NoteList& notes)
      : budget_(&budget),
        options_(&options),
        writer_(&writer),
        input_(&input),
        notes_(&notes) {}

  void Read(const Segment& segment, Container source);
  Status Read(const ThumbnailInfo& thumbnail);

  // Decodes them all, for a file whose picture `info` describes.
  Status Finish(const ImageInfo& info);

  std::span<const Owned<CodedImage>> pictures() const {
    return pictures_.span();
  }

 private:
  struct Source {
    uint64_t offset = 0;
    // The size is zero until it is known.
    uint64_t size = 0;
    std::optional<SpiffThumbnailFields> spiff_fields = std::nullopt;
  };

  Options OptionsFor(uint32_t index) const;
  Status Take(uint32_t index, const ImageInfo& info);

  Budget* budget_;
  const ConvertOptions* options_;
  const ContainerWriter* writer_;
  const Spool* input_;
  NoteList* notes_;

  // These are the fields of the latest thumbnail entry.
  std::optional<SpiffThumbnailFields> spiff_fields_;
  uint64_t directory_end_ = 0;
  Vector<Source> sources_;
  Vector<Owned<CodedImage>> pictures_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_THUMBNAIL_SET_H_
