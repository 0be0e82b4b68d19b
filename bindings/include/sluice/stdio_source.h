/* Lets a sluice_reader read a FILE, which the caller opens and closes:
 *
 *   sluice_reader_create(NULL, sluice_read_stdio, stdin, NULL, &reader);
 *
 * The function is compiled into the caller, so the library itself does no I/O.
 */

#ifndef SLUICE_STDIO_SOURCE_H_
#define SLUICE_STDIO_SOURCE_H_

#include <stdio.h> /* NOLINT */

#include "sluice/sluice.h"

/* NOLINTBEGIN: this is C. */

static inline ptrdiff_t sluice_read_stdio(void* file, uint8_t* buffer,
                                          size_t size) {
  const size_t count = fread(buffer, 1, size, (FILE*)file);
  return count == 0 && ferror((FILE*)file) ? -1 : (ptrdiff_t)count;
}

/* NOLINTEND */

#endif /* SLUICE_STDIO_SOURCE_H_ */
