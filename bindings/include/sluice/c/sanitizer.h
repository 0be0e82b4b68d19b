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
