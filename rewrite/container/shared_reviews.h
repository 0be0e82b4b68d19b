// The refusals and notes that several containers have in common.

#ifndef REWRITE_CONTAINER_SHARED_REVIEWS_H_
#define REWRITE_CONTAINER_SHARED_REVIEWS_H_

#include <span>

#include "rewrite/container/contents.h"
#include "rewrite/container/note_list.h"
#include "rewrite/metadata/density.h"
#include "sluice/image_info.h"
#include "sluice/status.h"

namespace sluice::rewrite {

// Returns the reason for a container that has no code for the picture's colors.
Detail RefuseColor(const ImageInfo& info);

// Notes a density that is not the same once it is stored.
void ReviewDensity(const Density& density, const FineDensity& stored,
                   NoteList& notes);

inline bool IsSpiffOnly(const Text& text) {
  return text.role >= TextRole::kVersion;
}

void NoteSpiffOnlyTexts(std::span<const Text> texts, NoteList& notes);

}  // namespace sluice::rewrite

#endif  // REWRITE_CONTAINER_SHARED_REVIEWS_H_
