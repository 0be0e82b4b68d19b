// Bi-level pages for tests, seeds and benchmarks.

#ifndef TESTS_SUPPORT_BILEVEL_BITMAP_H_
#define TESTS_SUPPORT_BILEVEL_BITMAP_H_

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "tests/support/random.h"

namespace sluice::test {

// Rows are packed, first pixel in the top bit, and padded with zeros.
struct Bitmap {
  static Bitmap Blank(int width, int height);
  // '#' is black.
  static Bitmap FromText(std::initializer_list<std::string_view> rows);

  size_t stride() const { return (width + 7) / 8; }
  std::span<const uint8_t> row(int y) const {
    return std::span(bytes).subspan(y * stride(), stride());
  }

  // Outside the page, pixels are zero and cannot be set.
  int Get(int x, int y) const;
  void Set(int x, int y, int value);
  void Fill(int x, int y, int columns, int rows, int value);

  friend bool operator==(const Bitmap&, const Bitmap&) = default;

  int width = 0;
  int height = 0;
  std::vector<uint8_t> bytes = {};
};

// Blocks, slanted strokes, noise and halftone, with some blank and equal rows.
Bitmap RandomPage(Random& random, int width, int height);

// A4 at 300 dpi, set in made-up 10-point letters with a scanner's rough edges.
Bitmap TextPage();

// The artificial picture of T.82 7.2.1.
Bitmap T82TestImage();

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_BILEVEL_BITMAP_H_
