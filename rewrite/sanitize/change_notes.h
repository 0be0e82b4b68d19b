// Tells the user what a sanitized picture lacks, or has in another form.

#ifndef REWRITE_SANITIZE_CHANGE_NOTES_H_
#define REWRITE_SANITIZE_CHANGE_NOTES_H_

#include "rewrite/job/job.h"
#include "rewrite/sanitize/picture_builder.h"
#include "sluice/content.h"
#include "sluice/sanitizer.h"

namespace sluice::rewrite {

// Returns what the picture has of kDroppableContent, unless it is applied.
ContentSet DroppableContentOf(const PictureBuilder& picture);
// Returns what its output has of that.
ContentSet DroppableContentKept(const PictureBuilder& picture);

// Each note is given once for a job, however many passes it has. These are
// known at the header.
Status NoteChangedLook(const PictureBuilder& picture,
                       const SanitizeOptions& options, Job& job);
// These are known only once no further pass can follow. `lost` is what the
// input has and the output lacks.
Status NoteLateLosses(const PictureBuilder& picture, ContentSet lost,
                      const SanitizeOptions& options, Job& job);

}  // namespace sluice::rewrite

#endif  // REWRITE_SANITIZE_CHANGE_NOTES_H_
