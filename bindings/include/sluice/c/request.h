/* What a caller asks of a picture, and the sizes that follow from it. Include
 * sluice/sluice.h. */

#ifndef SLUICE_C_REQUEST_H_
#define SLUICE_C_REQUEST_H_

#include "sluice/c/common.h"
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
  SLUICE_FORMAT_BILEVEL = 11,
  /* These are named, like the others, by the order of their bytes in memory. */
  SLUICE_FORMAT_BGR8 = 12,
  SLUICE_FORMAT_ARGB8 = 13,
  SLUICE_FORMAT_ABGR8 = 14,
  /* One 16-bit word, with red in the top five bits. It is not dithered. */
  SLUICE_FORMAT_RGB565 = 15
};

enum { SLUICE_MAX_PLANES = 4 };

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

  /* The first release ends here. */

  /* Scales by n/8, for n from 1 to 8, rounding up. If it is set, `scale` must
   * be zero. */
  uint32_t scale_eighths;
  /* Subsampled components are repeated, not interpolated, as in libjpeg without
   * do_fancy_upsampling. */
  uint32_t plain_upsampling;
  /* What a progressive picture lacks is not estimated, as in libjpeg without
   * do_block_smoothing. */
  uint32_t no_block_smoothing;
  /* Converts the samples as if the header had reported `input_color`. A caller
   * who knows it beforehand should set it in sluice_options instead, which the
   * header and the check of the ICC profile follow too. */
  uint32_t use_input_color;
  uint32_t input_color;
  /* Must be zero. It fills what would be padding. */
  uint32_t reserved;
  /* Where SLUICE_WANT_PLANES writes the first components, by the rules of
   * `buffer`. The rows of a component with none are borrowed. */
  uint8_t* planes[SLUICE_MAX_PLANES];
  size_t plane_sizes[SLUICE_MAX_PLANES];
  size_t plane_strides[SLUICE_MAX_PLANES];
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

/* The size, in samples, of the plane that SLUICE_WANT_PLANES yields for
 * `component` at the request's scale. */
sluice_status sluice_plane_layout(const sluice_image_info* info,
                                  const sluice_request* request,
                                  uint32_t component, sluice_layout* layout);

/* Gives the least scale_eighths at which the whole picture, before orientation,
 * is at least `min_width` by `min_height`, or 8 if there is none. */
sluice_status sluice_smallest_scale(const sluice_image_info* info,
                                    uint32_t min_width, uint32_t min_height,
                                    uint32_t* scale_eighths);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif /* SLUICE_C_REQUEST_H_ */
