#include "tests/support/bilevel/fax_encoder.h"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "decoder/codec/fax/fax_code_words.h"

namespace sluice::test {
namespace {

void AppendRun(int color, int run, std::string& bits) {
  const auto& words =
      color == 0 ? bilevel::kWhiteCodeWords : bilevel::kBlackCodeWords;
  while (run >= 64) {
    const int units = std::min(run / 64, 40);
    bits +=
        units < 28 ? words[63 + units] : bilevel::kLongCodeWords[units - 28];
    run -= units * 64;
  }
  bits += words[run];
}

// The first column after `x` where row `y` turns to `color`, or the width.
int NextChange(const Bitmap& page, int x, int y, int color) {
  for (++x; x < page.width; ++x) {
    if (page.Get(x, y) == color && page.Get(x - 1, y) != color) return x;
  }
  return page.width;
}

std::string OneDimensionalRow(const Bitmap& page, int y) {
  std::string bits;
  for (int a0 = -1, color = 0; a0 < page.width; color ^= 1) {
    const int a1 = NextChange(page, a0, y, color ^ 1);
    AppendRun(color, a1 - std::max(a0, 0), bits);
    a0 = a1;
  }
  return bits;
}

// T.4 Figure 7.
std::string TwoDimensionalRow(const Bitmap& page, int y) {
  constexpr std::array<std::string_view, 7> kVertical = {
      "0000010", "000010", "010", "1", "011", "000011", "0000011"};
  std::string bits;
  for (int a0 = -1, color = 0; a0 < page.width;) {
    const int a1 = NextChange(page, a0, y, color ^ 1);
    const int b1 = NextChange(page, a0, y - 1, color ^ 1);
    const int b2 = NextChange(page, b1, y - 1, color);
    if (b2 < a1) {
      bits += "0001";
      a0 = b2;
    } else if (std::abs(a1 - b1) <= 3) {
      bits += kVertical[a1 - b1 + 3];
      a0 = a1;
      color ^= 1;
    } else {
      const int a2 = NextChange(page, a1, y, color);
      bits += "001";
      AppendRun(color, a1 - std::max(a0, 0), bits);
      AppendRun(color ^ 1, a2 - a1, bits);
      a0 = a2;
    }
  }
  return bits;
}

}  // namespace

std::vector<uint8_t> PackBits(std::string_view bits) {
  std::vector<uint8_t> bytes;
  size_t count = 0;
  for (const char bit : bits) {
    if (bit != '0' && bit != '1') continue;
    if (count % 8 == 0) bytes.push_back(0);
    bytes.back() |= (bit - '0') << (7 - count++ % 8);
  }
  return bytes;
}

std::vector<std::string> EncodeFaxRows(const Bitmap& page, Coding coding) {
  std::vector<std::string> rows(page.height);
  for (int y = 0; y < page.height; ++y) {
    const bool alone =
        coding == Coding::kMh || (coding == Coding::kMr && y % 4 == 0);
    if (coding != Coding::kMmr) rows[y] += kEol;
    if (coding == Coding::kMr) rows[y] += alone ? '1' : '0';
    rows[y] += alone ? OneDimensionalRow(page, y) : TwoDimensionalRow(page, y);
  }
  return rows;
}

std::vector<uint8_t> JoinFaxRows(const std::vector<std::string>& rows,
                                 Coding coding) {
  std::string bits;
  for (const std::string& row : rows) bits += row;
  for (int eols = coding == Coding::kMmr ? 2 : 6; eols > 0; --eols) {
    bits += kEol;
    if (coding == Coding::kMr) bits += '1';
  }
  return PackBits(bits);
}

}  // namespace sluice::test
