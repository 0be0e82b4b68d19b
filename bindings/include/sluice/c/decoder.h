/* Decoding. Include sluice/sluice.h. */

#ifndef SLUICE_C_DECODER_H_
#define SLUICE_C_DECODER_H_

#include "sluice/c/common.h"
#include "sluice/c/events.h"
#include "sluice/c/image_info.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: this is C. */

enum {
  SLUICE_WANT_PIXELS = 0,
  SLUICE_WANT_NOTHING = 1,    /* A probe: the decode ends at the header. */
  SLUICE_WANT_METADATA = 2,   /* Walk the file, skipping the coded data. */
  SLUICE_WANT_VALIDATION = 3, /* Decode and report faults; make no pixels. */
  SLUICE_WANT_PLANES = 4,     /* As stored, with no upsampling. */
  SLUICE_WANT_COEFFICIENTS = 5
};

/* 16-bit samples are in the machine's byte order. Alpha is straight. */
enum {
  SLUICE_FORMAT_RGBA8 = 0,
  SLUICE_FORMAT_BGRA8 = 1,
  SLUICE_FORMAT_RGB8 = 2,
  SLUICE_FORMAT_GRAY8 = 3,
  SLUICE_FORMAT_RGBA16 = 4,
  SLUICE_FORMAT_RGB16 = 5,
  SLUICE_FORMAT_GRAY16 = 6,
  /* Zero is no ink. Only for CMYK and YCCK pictures. */
  SLUICE_FORMAT_CMYK8 = 7,
  SLUICE_FORMAT_CMYK16 = 8,
  /* Every component, upsampled and interleaved, with no colour conversion. */
  SLUICE_FORMAT_STORED8 = 9,
  SLUICE_FORMAT_STORED16 = 10,
  /* Eight pixels a byte, first in the top bit, one is black. */
  SLUICE_FORMAT_BILEVEL = 11
};

/* The answer to a header. It starts as zero: borrowed RGBA rows. */
typedef struct sluice_request {
  size_t struct_size;
  uint32_t want;
  uint32_t format;
  /* Divides the size by 2, 4 or 8. Zero or one is full size. */
  uint32_t scale;
  /* Samples keep their stored range instead of filling the format's. */
  uint32_t keep_range;
  /* Writes the picture into `buffer` upright. */
  uint32_t orient;
  /* Only this part of the picture, measured after scaling and before
   * orientation, and clipped to it. All zero is the whole. */
  uint32_t region_x;
  uint32_t region_y;
  uint32_t region_width;
  uint32_t region_height;
  /* Where pixels go; it must stay valid until the decode ends. With none, rows
   * are borrowed from the decoder. A stride of zero packs rows tightly. */
  uint8_t* buffer;
  size_t buffer_size;
  size_t stride;
} sluice_request;

typedef struct sluice_layout {
  size_t struct_size;
  uint32_t width;
  uint32_t height;
  uint64_t row_bytes;
} sluice_layout;

/* The size of the pixels that `request` yields. */
sluice_status sluice_output_layout(const sluice_image_info* info,
                                   const sluice_request* request,
                                   sluice_layout* layout);

/* Any callback may be null. They run inside the decoder's calls, and must
 * return normally: no longjmp, no exception. */
typedef struct sluice_callbacks {
  size_t struct_size;
  void* user;
  /* Once, before any pixel memory is taken. */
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

/* Takes the next bytes of the file. They may be freed on return. */
sluice_status sluice_decoder_push(sluice_decoder* decoder, const void* data,
                                  size_t size);

/* Says that the input has ended. A damaged file that could be recovered is a
 * success: see sluice_summary.damaged. */
sluice_status sluice_decoder_finish(sluice_decoder* decoder);

/* Sends a progressive picture as far as it is known, between pushes. */
sluice_status sluice_decoder_draw_preview(sluice_decoder* decoder);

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
