// Names the tags of a TIFF page or of Exif data that a conversion drops.

#ifndef REWRITE_CONVERT_TAG_LOSSES_H_
#define REWRITE_CONVERT_TAG_LOSSES_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "rewrite/container/note_list.h"

namespace sluice::rewrite {

// Says nothing of a tag that is carried over, or that only tells how the
// picture is stored.
void NoteTiffTag(uint32_t tag, uint64_t offset, NoteList& notes);

// `exif` starts at the TIFF header. Returns whether it has a directory for a
// thumbnail.
bool NoteExifTags(ByteReader exif, NoteList& notes);

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_TAG_LOSSES_H_
