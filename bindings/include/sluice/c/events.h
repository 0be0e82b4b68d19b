/* What callbacks are told. Include sluice/sluice.h. */

#ifndef SLUICE_C_EVENTS_H_
#define SLUICE_C_EVENTS_H_

#include "sluice/c/common.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: this is C. */

/* Every pointer here is valid only during its callback. Names end in a NUL, and
 * are never text from the file. */

/* Consecutive rows, top to bottom, numbered as stored (after scaling). */
typedef struct sluice_rows {
  size_t struct_size;
  uint32_t first;
  uint32_t count;
  uint32_t width;
  /* Drawn by sluice_decoder_draw_preview; the final rows come later. */
  uint32_t preview;
  size_t row_bytes;
  size_t stride;
  /* Row `first`. Null if orientation scattered the rows in the buffer. */
  const uint8_t* data;
} sluice_rows;

/* A run of 8 x 8 blocks from one block row of one component. */
typedef struct sluice_coefficients {
  size_t struct_size;
  uint32_t component;
  uint32_t block_row;
  uint32_t first_block;
  uint32_t block_count;
  /* 64 quantised values per block, row by row (not in zigzag order). */
  const int16_t* coefficients;
  /* 64 quantisers in the same order. */
  const uint16_t* quantizers;
} sluice_coefficients;

typedef struct sluice_scan {
  size_t struct_size;
  /* The SOS marker, and the marker or end of input that ends the scan. */
  uint64_t offset;
  uint64_t end_offset;
  uint32_t index;
  /* Ss, Se, Ah and Al of T.81 B.2.3. */
  uint32_t spectral_start;
  uint32_t spectral_end;
  uint32_t approximation_high;
  uint32_t approximation_low;
  uint32_t restart_interval;
  /* Whether sluice_decoder_draw_preview has something to draw now. */
  uint32_t preview_ready;
  /* Indices into the components of sluice_image_info. */
  uint32_t component_count;
  const uint8_t* components;
} sluice_scan;

enum {
  SLUICE_SEGMENT_MARKER = 0,     /* `tag` is the marker's second byte. */
  SLUICE_SEGMENT_CODED_DATA = 1, /* A scan, strip or tile. */
  SLUICE_SEGMENT_GAP = 2,        /* Bytes that belong to nothing. */
  SLUICE_SEGMENT_TRAILER = 3,    /* Everything after the picture. */
  SLUICE_SEGMENT_HEADER = 4,     /* A SPIFF or TIFF file header. */
  SLUICE_SEGMENT_DIRECTORY = 5,  /* A TIFF directory. */
  SLUICE_SEGMENT_ENTRY = 6       /* A SPIFF or TIFF entry, with `tag`. */
};

typedef struct sluice_segment {
  size_t struct_size;
  uint32_t kind;
  uint32_t tag;
  const char* name;
  /* The whole piece, with its marker and length field. */
  uint64_t offset;
  uint64_t size;
  /* The parameters, where the decoder has them at hand. */
  const uint8_t* payload;
  size_t payload_size;
} sluice_segment;

enum {
  SLUICE_METADATA_ICC_PROFILE = 0, /* Whole and checked. */
  SLUICE_METADATA_EXIF = 1,        /* From its TIFF header on. */
  SLUICE_METADATA_XMP = 2,
  SLUICE_METADATA_COMMENT = 3, /* In no declared character set. */
  SLUICE_METADATA_MPF = 4      /* From its TIFF header on. */
};

typedef struct sluice_metadata {
  size_t struct_size;
  uint32_t kind;
  uint64_t offset;
  const uint8_t* data;
  size_t size;
} sluice_metadata;

enum {
  SLUICE_FIELD_INTEGER = 0,
  SLUICE_FIELD_REAL = 1,
  SLUICE_FIELD_FLAG = 2, /* `integer` is 0 or 1. */
  SLUICE_FIELD_TEXT = 3
};

/* One parsed value of a header, entry or tag (docs/fields.md). */
typedef struct sluice_field {
  size_t struct_size;
  const char* group;
  const char* name;
  /* Tells apart the instances of a group that can repeat; -1 if it cannot. */
  int32_t index;
  uint32_t type;
  int64_t integer;
  double real;
  /* Valid UTF-8 with no NUL to end it. Escape it before showing it. */
  const char* text;
  size_t text_size;
} sluice_field;

typedef struct sluice_thumbnail {
  size_t struct_size;
  /* The value for sluice_options.thumbnail. */
  uint32_t index;
  /* Zero if not known without decoding. */
  uint32_t width;
  uint32_t height;
  /* "jfif", "jfxx", "exif" or "spiff". */
  const char* source;
  /* "jpeg", "rgb", "palette", or a SPIFF compression. */
  const char* coding;
  uint64_t offset;
  /* The stored bytes, where the decoder has them at hand. */
  const uint8_t* data;
  size_t size;
} sluice_thumbnail;

typedef struct sluice_page {
  size_t struct_size;
  /* The value for sluice_options.page. */
  uint32_t index;
  uint32_t width;
  uint32_t height;
  /* "JPEG", "LZW" and so on. */
  const char* compression;
  uint64_t offset;
} sluice_page;

typedef struct sluice_picture_end {
  size_t struct_size;
  /* Where the picture starts in the input, and the first byte after it. A TIFF
   * page spans the strips or tiles that were read. */
  uint64_t offset;
  uint64_t end_offset;
  /* The value for sluice_options.page. */
  uint32_t index;
  /* Whether a warning about this picture was of SLUICE_SEVERITY_DAMAGE. */
  uint32_t damaged;
} sluice_picture_end;

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif /* SLUICE_C_EVENTS_H_ */
