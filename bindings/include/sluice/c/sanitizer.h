/* Writing an untrusted picture anew. Include sluice/sluice.h. */

#ifndef SLUICE_C_SANITIZER_H_
#define SLUICE_C_SANITIZER_H_

#include "sluice/c/common.h"
#include "sluice/c/image_info.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: this is C. */

enum {
  /* JPEG where that is lossless and browsers show it; else PNG. */
  SLUICE_SANITIZE_AUTO = 0,
  SLUICE_SANITIZE_JPEG = 1,
  SLUICE_SANITIZE_PNG = 2
};

/* JPEG turns without loss only in whole blocks. The values differ in what
 * happens when a partial block at an edge would move inside the picture. */
enum {
  SLUICE_UPRIGHT_NO = 0,    /* The picture stays as it is stored. */
  SLUICE_UPRIGHT_WHOLE = 1, /* It is recompressed with its own quantizers. */
  SLUICE_UPRIGHT_TRIM = 2   /* That edge is cut off. */
};

/* What a file can hold besides its picture, as the bits of a set. */
enum {
  SLUICE_CONTENT_PROFILE = 1 << 0,
  SLUICE_CONTENT_DENSITY = 1 << 1,
  SLUICE_CONTENT_ORIENTATION = 1 << 2,
  SLUICE_CONTENT_GAIN_MAP = 1 << 3,
  SLUICE_CONTENT_COPYRIGHT = 1 << 4,
  SLUICE_CONTENT_DATE = 1 << 5,
  SLUICE_CONTENT_PANORAMA = 1 << 6,
  SLUICE_CONTENT_GPS = 1 << 7,
  SLUICE_CONTENT_SERIAL_NUMBER = 1 << 8,
  SLUICE_CONTENT_CAMERA = 1 << 9,
  SLUICE_CONTENT_MAKER_NOTES = 1 << 10,
  SLUICE_CONTENT_COMMENT = 1 << 11,
  SLUICE_CONTENT_THUMBNAIL = 1 << 12,
  SLUICE_CONTENT_MOTION_VIDEO = 1 << 13,
  SLUICE_CONTENT_C2PA = 1 << 14
};

/* Returns the stable name of one such bit, such as "gain-map", or null for any
 * other number. It is never freed. */
const char* sluice_content_name(uint32_t content);

typedef struct sluice_sanitize_options {
  size_t struct_size;
  uint32_t format;
  /* Drops orientation, density and the colour profile too. */
  uint32_t strip_all;
  /* Writes while reading, with standard Huffman tables. */
  uint32_t stream;
  /* Null is the defaults. The limits and the allocator cover decoding and
   * writing together; `strict` also refuses an output with active content. */
  const sluice_options* decode;
  /* One of SLUICE_UPRIGHT_*: turns the picture, and writes no orientation. */
  uint32_t upright;
  /* Unless both are zero, makes the picture upright, and shrinks it to fit this
   * size if it is larger. Then neither may be zero. */
  uint32_t fit_width;
  uint32_t fit_height;
  /* Goes through pixels and Sluice's own quantizers, so that none of the
   * input's coefficients is copied. SLUICE_SANITIZE_AUTO then means JPEG. */
  uint32_t reencode;
  /* From 1 to 100, on libjpeg's scale, which implies `reencode`. Zero is 85. */
  uint32_t quality;
  /* Converts the picture through its color profile, and writes no profile. */
  uint32_t to_srgb;
  /* Any of SLUICE_CONTENT_GAIN_MAP, _COPYRIGHT, _DATE and _PANORAMA. */
  uint32_t keep;
  /* Any of SLUICE_CONTENT_PROFILE, _DENSITY and _ORIENTATION. */
  uint32_t drop;
  /* Each makes SLUICE_INVALID of a file that would otherwise be written. */
  uint32_t refuse_damaged;
  uint32_t refuse_active_content;
} sluice_sanitize_options;

/* Only on_bytes is required. */
typedef struct sluice_file_callbacks {
  size_t struct_size;
  void* user;
  /* Once, before the first bytes: "image/jpeg" or "image/png". */
  int (*on_begin)(void* user, const char* media_type);
  /* They make a whole file only if sluice_sanitizer_finish succeeds. */
  int (*on_bytes)(void* user, const uint8_t* data, size_t size);
  int (*on_warning)(void* user, uint32_t severity,
                    const sluice_problem* warning);
} sluice_file_callbacks;

/* Sanitizes one file. Each call behaves like the decoder's of the same name. */
typedef struct sluice_sanitizer sluice_sanitizer;

sluice_status sluice_sanitizer_create(const sluice_sanitize_options* options,
                                      const sluice_file_callbacks* callbacks,
                                      sluice_sanitizer** sanitizer);
sluice_status sluice_sanitizer_destroy(sluice_sanitizer* sanitizer);
sluice_status sluice_sanitizer_push(sluice_sanitizer* sanitizer,
                                    const void* data, size_t size);
sluice_status sluice_sanitizer_finish(sluice_sanitizer* sanitizer);
/* Only sluice_options.work_per_call causes a pause, and it covers writing too.
 * The file is whole once it has been finished and no pause is left. */
int sluice_sanitizer_paused(const sluice_sanitizer* sanitizer);
size_t sluice_sanitizer_taken(const sluice_sanitizer* sanitizer);
sluice_status sluice_sanitizer_resume(sluice_sanitizer* sanitizer);
sluice_status sluice_sanitizer_error(const sluice_sanitizer* sanitizer,
                                     sluice_problem* error);

/* Complete after sluice_sanitizer_finish. */
typedef struct sluice_report {
  size_t struct_size;
  /* Empty until the output begins. */
  char media_type[32];
  /* Whether the output has the input's own coefficients or samples. */
  uint32_t lossless;
  uint32_t damaged;
  /* Whether standard tables were used, on request or for lack of memory. */
  uint32_t streamed;
  uint64_t input_size;
  uint64_t output_size;
  uint64_t peak_memory;
  /* How many there were, and how many of those can be asked for. */
  uint64_t removed_count;
  uint64_t removed_listed;
  uint64_t active_content_count;
  uint64_t active_content_listed;
  /* The size of the output's picture, as it is stored. */
  uint32_t output_width;
  uint32_t output_height;
  /* These are sets of SLUICE_CONTENT_*: what the input was seen to hold and the
   * output lacks, and what was written anew. */
  uint32_t removed_content;
  uint32_t kept_content;
} sluice_report;

/* A part of the input that the output does not have. */
typedef struct sluice_removal {
  size_t struct_size;
  /* Such as "exif", "comment" or "trailer". */
  char what[32];
  /* Whether checked values from it were written anew. */
  uint32_t rebuilt;
  uint64_t offset;
  uint64_t size;
} sluice_removal;

/* A signature that survived inside the picture's own data. */
typedef struct sluice_active_content {
  size_t struct_size;
  /* "php", "html", "zip" or "pdf". */
  char kind[32];
  /* In the output. */
  uint64_t offset;
} sluice_active_content;

/* These four are for between pushes and afterwards, not for callbacks. */
sluice_status sluice_sanitizer_report(const sluice_sanitizer* sanitizer,
                                      sluice_report* report);
/* The width is zero if no header was read. */
sluice_status sluice_sanitizer_input(const sluice_sanitizer* sanitizer,
                                     sluice_image_info* info);
sluice_status sluice_sanitizer_removal(const sluice_sanitizer* sanitizer,
                                       uint64_t index, sluice_removal* removal);
sluice_status sluice_sanitizer_active_content(const sluice_sanitizer* sanitizer,
                                              uint64_t index,
                                              sluice_active_content* content);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif /* SLUICE_C_SANITIZER_H_ */
