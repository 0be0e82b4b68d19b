/* Decodes standard input to a PPM on standard output, row by row:
 *   decode_to_ppm < photo.jpg > photo.ppm */

#include <sluice/sluice.h>
#include <stdio.h>

static int OnHeader(void* user, const sluice_image_info* info,
                    sluice_request* request) {
  /* A PPM starts with its height, which some scanners give only at the end. */
  if (info->height == 0) return SLUICE_CANCEL;
  request->format = SLUICE_FORMAT_RGB8;
  fprintf(user, "P6\n%u %u\n255\n", info->width, info->height);
  return SLUICE_CONTINUE;
}

static int OnHeight(void* user, uint32_t height) {
  (void)user;
  (void)height;
  return SLUICE_CANCEL; /* The height that was written proves too large. */
}

static int OnRows(void* user, const sluice_rows* rows) {
  for (uint32_t y = 0; y < rows->count; ++y) {
    const uint8_t* row = rows->data + y * rows->stride;
    if (fwrite(row, rows->row_bytes, 1, user) != 1) return SLUICE_CANCEL;
  }
  return SLUICE_CONTINUE;
}

int main(void) {
  const sluice_callbacks callbacks = {.struct_size = sizeof(callbacks),
                                      .user = stdout,
                                      .on_header = OnHeader,
                                      .on_height = OnHeight,
                                      .on_rows = OnRows};
  sluice_decoder* decoder = NULL;
  sluice_status status = sluice_decoder_create(NULL, &callbacks, &decoder);
  if (status != SLUICE_OK) return 1;

  uint8_t chunk[4096];
  while (status == SLUICE_OK && !feof(stdin) && !ferror(stdin)) {
    const size_t size = fread(chunk, 1, sizeof(chunk), stdin);
    status = sluice_decoder_push(decoder, chunk, size);
  }
  if (sluice_decoder_finish(decoder) != SLUICE_OK) {
    sluice_problem error = {.struct_size = sizeof(error)};
    sluice_decoder_error(decoder, &error);
    fprintf(stderr, "byte %llu: %s\n", (unsigned long long)error.offset,
            error.message);
    status = error.status;
  }
  sluice_summary summary = {.struct_size = sizeof(summary)};
  sluice_decoder_summary(decoder, &summary);
  if (summary.damaged) fputs("damaged: some pixels are made up\n", stderr);
  sluice_decoder_destroy(decoder);
  return status == SLUICE_OK && !ferror(stdin) && fflush(stdout) == 0 ? 0 : 1;
}
