/* Passes each struct of the release to the library, placed so that the byte
 * behind it cannot be read or written. It reads a whole 320 x 240 JFIF file. */

#define _DEFAULT_SOURCE /* NOLINT */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "sluice/sluice.h"

#define GUARDED(type) ((type*)allocate_guarded(sizeof(type)))
#define REQUIRE(condition) require(condition, #condition)

static void require(int holds, const char* condition) {
  if (holds) return;
  (void)fprintf(stderr, "not true: %s\n", condition);
  exit(EXIT_FAILURE);
}

static void* allocate_guarded(size_t size) {
  const size_t page = (size_t)sysconf(_SC_PAGESIZE);
  char* block = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  REQUIRE(block != MAP_FAILED && mprotect(block + page, page, PROT_NONE) == 0);
  size_t* struct_size = (size_t*)(block + page - size);
  *struct_size = size;
  return struct_size;
}

static int on_header(void* user, const sluice_image_info* info,
                     sluice_request* request) {
  /* A copy brings along the struct_size that the library chose. */
  sluice_request* copy = GUARDED(sluice_request);
  *copy = *request;
  REQUIRE(!sluice_output_layout(info, copy, user));
  sluice_request* own = GUARDED(sluice_request);
  own->format = SLUICE_FORMAT_RGB8;
  own->scale = 2;
  *request = *own;
  return (int)sluice_output_layout(info, own, user);
}

static int on_bytes(void* user, const uint8_t* data, size_t size) {
  (void)data;
  *(uint64_t*)user += size;
  return SLUICE_CONTINUE;
}

static void decode(const uint8_t* file, size_t size) {
  sluice_layout* layout = GUARDED(sluice_layout);
  sluice_callbacks* callbacks = GUARDED(sluice_callbacks);
  callbacks->user = layout;
  callbacks->on_header = on_header;
  sluice_decoder* decoder = NULL;
  REQUIRE(!sluice_decoder_create(GUARDED(sluice_options), callbacks, &decoder));
  REQUIRE(!sluice_decoder_push(decoder, file, size));
  REQUIRE(!sluice_decoder_finish(decoder));
  REQUIRE(layout->height == 120 && layout->row_bytes == 480);
  sluice_summary* summary = GUARDED(sluice_summary);
  REQUIRE(!sluice_decoder_summary(decoder, summary) && summary->done);
  sluice_problem* error = GUARDED(sluice_problem);
  REQUIRE(!sluice_decoder_error(decoder, error) && !strcmp(error->name, "ok"));
  sluice_decoder_destroy(decoder);
}

static void decode_at_once(const uint8_t* file, size_t size) {
  sluice_options* options = GUARDED(sluice_options);
  sluice_problem* error = GUARDED(sluice_problem);
  const sluice_image* image = NULL;
  REQUIRE(!sluice_decode_image(file, size, 0, options, &image, error));
  REQUIRE(image->info->width == 320 && image->stride == 1280);
  sluice_image_destroy(image);
  options->max_pixels = 1;
  REQUIRE(sluice_decode_image(file, size, 0, options, &image, error) ==
          SLUICE_LIMIT);
  REQUIRE(!strcmp(error->name, "pixel-limit"));
}

static void sanitize(const uint8_t* file, size_t size) {
  uint64_t written = 0;
  sluice_sanitize_options* options = GUARDED(sluice_sanitize_options);
  options->decode = GUARDED(sluice_options);
  sluice_file_callbacks* callbacks = GUARDED(sluice_file_callbacks);
  callbacks->user = &written;
  callbacks->on_bytes = on_bytes;
  sluice_sanitizer* sanitizer = NULL;
  REQUIRE(!sluice_sanitizer_create(options, callbacks, &sanitizer));
  REQUIRE(!sluice_sanitizer_push(sanitizer, file, size));
  REQUIRE(!sluice_sanitizer_push(sanitizer, "tail", 4));
  REQUIRE(!sluice_sanitizer_finish(sanitizer));
  sluice_report* report = GUARDED(sluice_report);
  REQUIRE(!sluice_sanitizer_report(sanitizer, report));
  REQUIRE(written > 0 && report->output_size == written);
  sluice_image_info* info = GUARDED(sluice_image_info);
  REQUIRE(!sluice_sanitizer_input(sanitizer, info) && info->height == 240);
  sluice_removal* removal = GUARDED(sluice_removal);
  REQUIRE(!sluice_sanitizer_removal(sanitizer, report->removed_listed - 1,
                                    removal));
  REQUIRE(!strcmp(removal->what, "trailer") && removal->size == 4);
  sluice_sanitizer_destroy(sanitizer);
}

int main(void) {
  static uint8_t file[1 << 20];
  const size_t size = fread(file, 1, sizeof(file), stdin);
  decode(file, size);
  decode_at_once(file, size);
  sanitize(file, size);
  return EXIT_SUCCESS;
}
