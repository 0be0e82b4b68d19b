/* Writes a clean copy of an upload, and lists what it left out:
 *   sanitize < upload > clean
 * Discard the output unless the exit status is 0. */

#include <sluice/sluice.h>
#include <stdio.h>

static int OnBytes(void* user, const uint8_t* data, size_t size) {
  return fwrite(data, 1, size, user) == size ? SLUICE_CONTINUE : SLUICE_CANCEL;
}

static void PrintReport(const sluice_sanitizer* sanitizer) {
  sluice_report report = {.struct_size = sizeof(report)};
  sluice_sanitizer_report(sanitizer, &report);
  fprintf(stderr, "%s\n", report.media_type);
  for (uint64_t i = 0; i < report.removed_listed; ++i) {
    sluice_removal removal = {.struct_size = sizeof(removal)};
    sluice_sanitizer_removal(sanitizer, i, &removal);
    fprintf(stderr, "removed %s: %llu bytes\n", removal.what,
            (unsigned long long)removal.size);
  }
}

int main(void) {
  const sluice_options limits = {.struct_size = sizeof(limits),
                                 .max_pixels = 100000000,
                                 .max_input = 50000000};
  const sluice_sanitize_options options = {.struct_size = sizeof(options),
                                           .decode = &limits};
  const sluice_file_callbacks callbacks = {
      .struct_size = sizeof(callbacks), .user = stdout, .on_bytes = OnBytes};
  sluice_sanitizer* sanitizer = NULL;
  sluice_status status =
      sluice_sanitizer_create(&options, &callbacks, &sanitizer);
  if (status != SLUICE_OK) return 1;

  uint8_t chunk[4096];
  while (status == SLUICE_OK && !feof(stdin) && !ferror(stdin)) {
    const size_t size = fread(chunk, 1, sizeof(chunk), stdin);
    status = sluice_sanitizer_push(sanitizer, chunk, size);
  }
  status = sluice_sanitizer_finish(sanitizer);
  if (status == SLUICE_OK) {
    PrintReport(sanitizer);
  } else {
    sluice_problem error = {.struct_size = sizeof(error)};
    sluice_sanitizer_error(sanitizer, &error);
    fprintf(stderr, "refused: %s\n", error.message);
  }
  sluice_sanitizer_destroy(sanitizer);
  return status == SLUICE_OK && !ferror(stdin) && fflush(stdout) == 0 ? 0 : 1;
}
