/* Statuses and options. Include sluice/sluice.h. */

#ifndef SLUICE_C_COMMON_H_
#define SLUICE_C_COMMON_H_

#include <stddef.h> /* NOLINT */
#include <stdint.h> /* NOLINT */

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: this is C. */

/* Such as "0.1.0". */
const char* sluice_version(void);

typedef uint32_t sluice_status;
enum {
  SLUICE_OK = 0,
  SLUICE_INVALID = 1,       /* The file breaks its format beyond recovery. */
  SLUICE_UNSUPPORTED = 2,   /* Not a file that Sluice reads. */
  SLUICE_LIMIT = 3,         /* The file needs more than the limits allow. */
  SLUICE_OUT_OF_MEMORY = 4, /* The allocator refused. */
  SLUICE_CANCELLED = 5,     /* A callback cancelled. */
  SLUICE_MISUSE = 6         /* The caller broke the API's contract. */
};

/* What a callback returns. Any value but zero cancels; to pause, see
 * sluice_decoder_pause. */
enum { SLUICE_CONTINUE = 0, SLUICE_CANCEL = 1 };

enum {
  SLUICE_SEVERITY_NOTE = 0,      /* No reason to refuse the file. */
  SLUICE_SEVERITY_DEVIATION = 1, /* A rule is broken; no pixel is affected. */
  SLUICE_SEVERITY_DAMAGE = 2     /* Pixels are lost or wrong. */
};

/* An error or a warning. */
typedef struct sluice_problem {
  size_t struct_size;
  /* The stable name of `code`, such as "pixel-limit". Never freed. */
  const char* name;
  /* The rule that is broken, such as "T.81 B.2.2", or "". Never freed. */
  const char* clause;
  /* Where in the input the cause lies. */
  uint64_t offset;
  uint32_t code;
  /* SLUICE_OK for a warning, and where there is no error. */
  sluice_status status;
  /* The cause in English. It holds no text from the file. */
  char message[256];
  /* Whether this is a note on a habit of cameras and phones that harms nobody.
   * Programs should not show it to users. The first release lacks it. */
  uint64_t ordinary;
} sluice_problem;

/* Bits of sluice_options.features. */
enum {
  SLUICE_FEATURE_JPEG_CONTAINER = 1 << 0,
  SLUICE_FEATURE_SPIFF_CONTAINER = 1 << 1,
  SLUICE_FEATURE_TIFF_CONTAINER = 1 << 2,
  SLUICE_FEATURE_PROGRESSIVE = 1 << 3,
  SLUICE_FEATURE_ARITHMETIC = 1 << 4,
  SLUICE_FEATURE_TWELVE_BIT = 1 << 5,
  SLUICE_FEATURE_LOSSLESS = 1 << 6,
  SLUICE_FEATURE_HIERARCHICAL = 1 << 7,
  SLUICE_FEATURE_UNCOMPRESSED = 1 << 8,
  SLUICE_FEATURE_FAX = 1 << 9,
  SLUICE_FEATURE_JBIG = 1 << 10,
  /* What browsers show. */
  SLUICE_FEATURES_WEB =
      SLUICE_FEATURE_JPEG_CONTAINER | SLUICE_FEATURE_PROGRESSIVE
};

/* A ceiling on the instructions used. Every level gives the same results. */
enum {
  SLUICE_CPU_BEST = 0,
  SLUICE_CPU_SCALAR = 1,
  SLUICE_CPU_VECTOR128_BASIC = 2, /* SSSE3, NEON, WebAssembly SIMD. */
  SLUICE_CPU_VECTOR128 = 3,       /* SSE4. */
  SLUICE_CPU_VECTOR256 = 4,       /* AVX2 and BMI2. */
  SLUICE_CPU_VECTOR512 = 5        /* AVX-512. */
};

typedef struct sluice_options {
  size_t struct_size;

  /* Zero is the default limit (docs/limits.md); UINT64_MAX is none. */
  uint64_t max_pixels;
  uint64_t max_memory;
  uint64_t max_input;
  uint64_t max_scans;
  uint64_t max_metadata;
  uint64_t max_work;

  /* The only containers and processes allowed. Zero allows all. */
  uint64_t features;

  /* Turns the first deviation or damage into SLUICE_INVALID. */
  uint32_t strict;
  /* The picture to decode: a TIFF page, an MPF image or a Motion JPEG frame. */
  uint32_t page;
  /* Decodes thumbnail number `thumbnail` in place of the picture. */
  uint32_t use_thumbnail;
  uint32_t thumbnail;
  /* Four-component JPEG files store zero as no ink, unlike Adobe's. */
  uint32_t plain_cmyk;
  uint32_t max_cpu_level;

  /* A tables-only stream (T.81 B.5) that an abbreviated stream relies on. It
   * must stay valid until the decode ends. */
  const uint8_t* jpeg_tables;
  size_t jpeg_tables_size;

  /* The source of a handle and all it holds. Give both functions or neither.
   * `allocate` returns null on failure; `alignment` is a power of two. */
  void* (*allocate)(void* user, size_t size, size_t alignment);
  void (*deallocate)(void* user, void* block, size_t size, size_t alignment);
  void* allocator_user;

  /* The first release ends here. */

  /* Makes the ordinary notes deviations. */
  uint64_t pedantic;
  /* A call of a decoder or a sanitizer pauses after about this many steps, each
   * a nanosecond or so, to let an event loop run. Zero means never. */
  uint64_t work_per_call;
  /* A decoder goes on from `page` through every later picture, each with
   * limits of its own. A frame that fails is damage, and the next one is
   * decoded. A TIFF file that has later pages is refused. */
  uint64_t all_pages;
  /* The stored samples are in `input_color`, one of SLUICE_COLOR_*, whatever
   * the file says. It overrules `plain_cmyk`, and does not apply to thumbnails.
   * The decode fails if it does not suit the number of components. */
  uint32_t use_input_color;
  uint32_t input_color;
} sluice_options;

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif /* SLUICE_C_COMMON_H_ */
