/* What is known of a picture before its first pixel. Include sluice/sluice.h.
 */

#ifndef SLUICE_C_IMAGE_INFO_H_
#define SLUICE_C_IMAGE_INFO_H_

#include "sluice/c/common.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: this is C. */

enum {
  SLUICE_CONTAINER_JPEG = 0,
  SLUICE_CONTAINER_SPIFF = 1,
  SLUICE_CONTAINER_TIFF = 2
};

enum {
  SLUICE_CODING_BASELINE = 0,
  SLUICE_CODING_EXTENDED = 1,
  SLUICE_CODING_PROGRESSIVE = 2,
  SLUICE_CODING_LOSSLESS = 3,
  SLUICE_CODING_UNCOMPRESSED = 4,
  SLUICE_CODING_MH = 5,
  SLUICE_CODING_MR = 6,
  SLUICE_CODING_MMR = 7,
  SLUICE_CODING_JBIG = 8
};

/* What the stored samples mean. */
enum {
  SLUICE_COLOR_UNKNOWN = 0,
  SLUICE_COLOR_GRAY = 1,
  SLUICE_COLOR_GRAY_INVERTED = 2, /* Zero is white. */
  SLUICE_COLOR_RGB = 3,
  SLUICE_COLOR_YCBCR = 4,
  SLUICE_COLOR_CMY = 5,
  SLUICE_COLOR_CMYK = 6,
  SLUICE_COLOR_CMYK_INVERTED = 7, /* Zero is full ink. */
  SLUICE_COLOR_YCCK = 8,
  SLUICE_COLOR_YCCK_INVERTED = 9,
  SLUICE_COLOR_PHOTO_YCC = 10,
  SLUICE_COLOR_CIELAB = 11,
  SLUICE_COLOR_CIELAB_SIGNED = 12
};

enum {
  SLUICE_ALPHA_NONE = 0,
  SLUICE_ALPHA_STRAIGHT = 1,
  SLUICE_ALPHA_PREMULTIPLIED = 2
};

enum {
  SLUICE_TRANSFER_UNSPECIFIED = 0,
  SLUICE_TRANSFER_BT709 = 1,
  SLUICE_TRANSFER_GAMMA22 = 2,
  SLUICE_TRANSFER_GAMMA28 = 3,
  SLUICE_TRANSFER_SMPTE170M = 4,
  SLUICE_TRANSFER_SMPTE240M = 5,
  SLUICE_TRANSFER_LINEAR = 6
};

enum {
  SLUICE_DENSITY_UNKNOWN = 0,
  SLUICE_DENSITY_ASPECT_RATIO = 1, /* Only x / y has meaning. */
  SLUICE_DENSITY_PER_INCH = 2,
  SLUICE_DENSITY_PER_CENTIMETER = 3
};

enum { SLUICE_MAX_COMPONENTS = 255 };

/* It holds no pointers, so a copy stays valid. */
typedef struct sluice_image_info {
  size_t struct_size;

  /* As stored. A height of zero is not known yet: on_height gives it. */
  uint32_t width;
  uint32_t height;
  /* What turns the stored picture upright: 1 to 8, as in Exif. */
  uint32_t orientation;
  /* Bits per sample, 1 to 16. */
  uint32_t precision;

  uint32_t container;
  uint32_t coding;
  uint32_t arithmetic;
  uint32_t hierarchical;
  /* Whether SLUICE_WANT_COEFFICIENTS can be served. */
  uint32_t has_coefficients;
  /* Whether rows come only once all scans are in. */
  uint32_t multi_scan;

  uint32_t color_space;
  uint32_t alpha;
  uint32_t transfer;

  uint32_t density_unit;
  double x_density;
  double y_density;

  uint32_t component_count;
  uint8_t component_ids[SLUICE_MAX_COMPONENTS];
  uint8_t horizontal_sampling[SLUICE_MAX_COMPONENTS];
  uint8_t vertical_sampling[SLUICE_MAX_COMPONENTS];

  /* For SLUICE_COLOR_YCBCR: the shares of red, green and blue in luma, and
   * TIFF's ReferenceBlackWhite, which is all zero for the full range. */
  double ycbcr_luma[3];
  double ycbcr_reference[6];

  /* The first release ends here. */

  /* For SLUICE_COLOR_CIELAB: a sample v of P bits of L*, a* or b* stands for
   * range * (v - offset * 2^(P - 8)) / (2^P - 1). */
  int32_t lab_offset[3];
  int32_t lab_range[3];
  /* A name padded on the left with zeros, such as "D50", or "CT" and a
   * big-endian color temperature. Pixels are always converted as for D50. */
  uint8_t lab_illuminant[4];
  /* The curve that the format prescribes where `transfer` is unspecified. */
  uint32_t default_transfer;
} sluice_image_info;

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif /* SLUICE_C_IMAGE_INFO_H_ */
