/* The pull reader, for programs that have a file or a stream and want its rows.
 * Include sluice/sluice.h, or sluice/stdio_source.h to read a FILE. */

#ifndef SLUICE_C_READER_H_
#define SLUICE_C_READER_H_

#include "sluice/c/common.h"
#include "sluice/c/decoder.h"
#include "sluice/c/image_info.h"
#include "sluice/c/request.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: this is C. */

/* Puts up to `size` bytes of `source` into `buffer`, and returns how many: zero
 * at the end, or a negative number on failure, which gives SLUICE_CANCELLED. */
typedef ptrdiff_t (*sluice_read_function)(void* source, uint8_t* buffer,
                                          size_t size);

/* Reads one picture. Each call does the earlier steps that were left out, and
 * reads no more of the source than it needs, give or take 4 KB. Errors latch,
 * and calls from callbacks are refused, as for a decoder. */
typedef struct sluice_reader sluice_reader;

/* Reads nothing yet. Both structs are copied, and may be null. `callbacks` hear
 * of warnings, metadata and the like; on_header, on_height and on_rows must be
 * null. On failure, *reader is null. */
sluice_status sluice_reader_create(const sluice_options* options,
                                   sluice_read_function read, void* source,
                                   const sluice_callbacks* callbacks,
                                   sluice_reader** reader);

/* Accepts null. */
sluice_status sluice_reader_destroy(sluice_reader* reader);

/* Reads up to the header, unless that is done, and gives it. A height that was
 * unknown or too large is corrected before the last row: ask again then. */
sluice_status sluice_reader_header(sluice_reader* reader,
                                   sluice_image_info* info);

/* Says what the rows are to be like, and gives their size. It comes at most
 * once, before any rows. `request` must want pixels and have no buffer; null
 * asks for RGBA. `layout` may be null. */
sluice_status sluice_reader_start(sluice_reader* reader,
                                  const sluice_request* request,
                                  sluice_layout* layout);

/* Writes as many rows as fit `buffer`, and sets *count. It is less only at the
 * picture's end, or with an error. A stride of zero packs the rows tightly. */
sluice_status sluice_reader_read_rows(sluice_reader* reader, void* buffer,
                                      size_t buffer_size, size_t stride,
                                      uint32_t* count);

/* Reads the rest of the file and drops any rows that are left. Some faults show
 * only here. */
sluice_status sluice_reader_finish(sluice_reader* reader);

/* Describes the latched error, or the lack of one. */
sluice_status sluice_reader_error(const sluice_reader* reader,
                                  sluice_problem* error);

/* `done` is set by sluice_reader_finish and by an error. */
sluice_status sluice_reader_summary(const sluice_reader* reader,
                                    sluice_summary* summary);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif /* SLUICE_C_READER_H_ */
