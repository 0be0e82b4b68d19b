/* Decoding. Include sluice/sluice.h. */

#ifndef SLUICE_C_DECODER_H_
#define SLUICE_C_DECODER_H_

#include "sluice/c/common.h"
#include "sluice/c/events.h"
#include "sluice/c/image_info.h"
#include "sluice/c/request.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: this is C. */

/* Any callback may be null. They run inside the decoder's calls, and must
 * return normally: no longjmp, no exception. */
typedef struct sluice_callbacks {
  size_t struct_size;
  void* user;
  /* Once for each picture, before any pixel memory is taken. */
  int (*on_header)(void* user, const sluice_image_info* info,
                   sluice_request* request);
  /* The stored height, when the header's was zero or turns out too large. */
  int (*on_height)(void* user, uint32_t height);
  int (*on_rows)(void* user, const sluice_rows* rows);
  int (*on_plane_rows)(void* user, uint32_t component, const sluice_rows* rows);
  int (*on_coefficients)(void* user, const sluice_coefficients* blocks);
  /* These stored rows (before scaling) are concealed, in whole or in part. */
  int (*on_damaged_rows)(void* user, uint32_t first, uint32_t count);
  int (*on_scan_end)(void* user, const sluice_scan* scan);
  int (*on_segment)(void* user, const sluice_segment* segment);
  int (*on_metadata)(void* user, const sluice_metadata* metadata);
  int (*on_field)(void* user, const sluice_field* field);
  int (*on_thumbnail)(void* user, const sluice_thumbnail* thumbnail);
  int (*on_page)(void* user, const sluice_page* page);
  int (*on_warning)(void* user, uint32_t severity,
                    const sluice_problem* warning);

  /* The first release ends here. */

  /* Comes after the last rows of each picture. With all_pages it also ends a
   * frame that failed, which may have had no header or too few rows. */
  int (*on_picture_end)(void* user, const sluice_picture_end* end);
} sluice_callbacks;

/* Decodes one file. Errors latch: after one, feeding it returns it again. From
 * inside a callback, the calls that feed, reset or destroy it do nothing but
 * return SLUICE_MISUSE. */
typedef struct sluice_decoder sluice_decoder;

/* Both structs are copied; null `options` are the defaults. On failure,
 * *decoder is null. */
sluice_status sluice_decoder_create(const sluice_options* options,
                                    const sluice_callbacks* callbacks,
                                    sluice_decoder** decoder);

/* Accepts null. */
sluice_status sluice_decoder_destroy(sluice_decoder* decoder);

/* Takes the next bytes of the file. They may be freed on return. Only a pause
 * leaves some of them: see sluice_decoder_taken. */
sluice_status sluice_decoder_push(sluice_decoder* decoder, const void* data,
                                  size_t size);

/* Says that the input has ended. A damaged file that could be recovered is a
 * success: see sluice_summary.damaged. */
sluice_status sluice_decoder_finish(sluice_decoder* decoder);

/* Sends a progressive picture as far as it is known, between pushes or during a
 * pause. */
sluice_status sluice_decoder_draw_preview(sluice_decoder* decoder);

/* Call this from one of the decoder's callbacks, and return SLUICE_CONTINUE.
 * The decoder's call then returns SLUICE_OK with no further callback. */
sluice_status sluice_decoder_pause(sluice_decoder* decoder);

/* Whether the last call returned with work left, because a callback paused or
 * sluice_options.work_per_call was spent. It is zero after an error. Resuming
 * goes on with that work; so do pushing and finishing, before anything else.
 *
 *   do {
 *     status = sluice_decoder_push(decoder, data, size);
 *     data += sluice_decoder_taken(decoder);
 *     size -= sluice_decoder_taken(decoder);
 *     do_other_work();
 *   } while (sluice_decoder_paused(decoder));
 */
int sluice_decoder_paused(const sluice_decoder* decoder);

/* How many bytes the last push took, which is all of them unless it paused. The
 * rest must be pushed again. */
size_t sluice_decoder_taken(const sluice_decoder* decoder);

/* Goes on after a pause, with no new input. It may pause again. */
sluice_status sluice_decoder_resume(sluice_decoder* decoder);

/* Replaces the request, after on_header has paused and before resuming. The
 * struct is copied. A failure latches, like that of a push. */
sluice_status sluice_decoder_set_request(sluice_decoder* decoder,
                                         const sluice_request* request);

/* Readies the decoder for another file, after an error too. Its memory is kept,
 * so a like file needs no new allocation. */
sluice_status sluice_decoder_reset(sluice_decoder* decoder);

/* Describes the latched error, or the lack of one. */
sluice_status sluice_decoder_error(const sluice_decoder* decoder,
                                   sluice_problem* error);

typedef struct sluice_summary {
  size_t struct_size;
  /* Whether further input would be ignored. */
  uint32_t done;
  uint32_t damaged;
  /* Of every severity, including those that were only counted. */
  uint64_t warnings;
  uint64_t peak_memory;
  uint64_t work;
} sluice_summary;

sluice_status sluice_decoder_summary(const sluice_decoder* decoder,
                                     sluice_summary* summary);

/* How often `code` was warned of. */
sluice_status sluice_decoder_warning_count(const sluice_decoder* decoder,
                                           uint32_t code, uint64_t* count);

/* A decoded picture, which the library owns. Its orientation is reported, not
 * applied. */
typedef struct sluice_image {
  size_t struct_size;
  const sluice_image_info* info;
  const uint8_t* pixels;
  size_t stride;
  uint32_t damaged;
  /* Fills what is padding in the first release, so that no member lands there.
   */
  uint32_t reserved;
} sluice_image;

/* Decodes a file that is already in memory. `options` and `error` may be null.
 * On failure, *image is null. */
sluice_status sluice_decode_image(const void* data, size_t size,
                                  uint32_t format,
                                  const sluice_options* options,
                                  const sluice_image** image,
                                  sluice_problem* error);

/* Takes only what sluice_decode_image gave, or null. */
void sluice_image_destroy(const sluice_image* image);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif /* SLUICE_C_DECODER_H_ */
