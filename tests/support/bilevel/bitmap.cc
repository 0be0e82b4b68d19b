#include "tests/support/bilevel/bitmap.h"

#include <array>
#include <bit>

namespace sluice::test {
namespace {

constexpr int kLetterWidth = 22;
constexpr int kLetterHeight = 32;

void DrawPatch(Random& random, Bitmap& page) {
  const int left = random.Between(-8, page.width - 1);
  const int top = random.Between(-2, page.height - 1);
  const int columns = random.Between(1, page.width / 2 + 9);
  const int rows = random.Between(1, page.height / 3 + 3);
  const int kind = random.Between(0, 4);
  const int period = random.Between(3, 12);
  const int slant = random.Between(-4, 4);
  if (kind <= 1) {
    page.Fill(left, top, columns, rows, kind);
    return;
  }
  for (int y = 0; y < rows; ++y) {
    if (kind == 2) {
      page.Fill(left + y * slant, top + y, period, 1, 1);
      continue;
    }
    for (int x = 0; x < columns; ++x) {
      const bool black = kind == 3 ? random.OneIn(period - 1)
                                   : Mix(x % period + y * 16) % 2 == 0;
      page.Set(left + x, top + y, black ? 1 : 0);
    }
  }
}

// A few strokes of a round pen, mostly below the x-height.
Bitmap MakeLetter(Random& random) {
  Bitmap letter = Bitmap::Blank(kLetterWidth, kLetterHeight);
  for (int strokes = random.Between(2, 3); strokes > 0; --strokes) {
    const int x0 = random.Between(0, 16);
    const int x1 = random.OneIn(2) ? x0 : random.Between(0, 16);
    const int y0 = random.Pick({0, 10, 10, 10, 18});
    const int y1 = x0 != x1 && random.OneIn(2) ? y0 : 28;
    const int bow = random.OneIn(2) ? 0 : random.Between(-16, 16);
    for (int t = 0; t <= 32; ++t) {
      letter.Fill(x0 + (x1 - x0) * t / 32 + bow * t * (32 - t) / 1024,
                  y0 + (y1 - y0) * t / 32, 4, 3, 1);
    }
  }
  return letter;
}

void Print(Random& random, const Bitmap& letter, int left, int top,
           Bitmap& page) {
  for (int y = 0; y < letter.height; ++y) {
    for (int x = 0; x < letter.width; ++x) {
      const bool edge = letter.Get(x - 1, y) + letter.Get(x + 1, y) != 0;
      if (letter.Get(x, y) != 0 || (edge && random.OneIn(6))) {
        page.Set(left + x, top + y, 1);
      }
    }
  }
}

}  // namespace

Bitmap Bitmap::Blank(int width, int height) {
  Bitmap page = {width, height};
  page.bytes.resize(page.stride() * height);
  return page;
}

Bitmap Bitmap::FromText(std::initializer_list<std::string_view> rows) {
  Bitmap page = Blank(static_cast<int>(rows.begin()->size()),
                      static_cast<int>(rows.size()));
  for (int y = 0; y < page.height; ++y) {
    for (int x = 0; x < page.width; ++x) {
      page.Set(x, y, rows.begin()[y][x] == '#' ? 1 : 0);
    }
  }
  return page;
}

int Bitmap::Get(int x, int y) const {
  if (x < 0 || y < 0 || x >= width || y >= height) return 0;
  return bytes[y * stride() + x / 8] >> (7 - x % 8) & 1;
}

void Bitmap::Set(int x, int y, int value) {
  if (x < 0 || y < 0 || x >= width || y >= height) return;
  bytes[y * stride() + x / 8] ^= (Get(x, y) ^ value) << (7 - x % 8);
}

void Bitmap::Fill(int x, int y, int columns, int rows, int value) {
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < columns; ++i) Set(x + i, y + j, value);
  }
}

Bitmap RandomPage(Random& random, int width, int height) {
  Bitmap page = Bitmap::Blank(width, height);
  for (int patches = random.Between(3, 14); patches > 0; --patches) {
    DrawPatch(random, page);
  }
  return page;
}

Bitmap TextPage() {
  constexpr int kMargin = 250;
  Random random(300);
  std::array<Bitmap, 40> alphabet;
  for (Bitmap& letter : alphabet) letter = MakeLetter(random);
  Bitmap page = Bitmap::Blank(2480, 3508);
  for (int y = kMargin; y < page.height - kMargin; y += 50) {
    const int end = page.width - kMargin - (random.OneIn(8) ? 900 : 0);
    for (int x = kMargin; x < end; x += kLetterWidth) {
      if (random.OneIn(6)) continue;
      Print(random, alphabet[random.Below(alphabet.size())], x, y, page);
    }
  }
  return page;
}

// Blank rows, then a pseudo-random sequence, then that sequence with each eight
// pixels shown four times.
Bitmap T82TestImage() {
  constexpr uint32_t kTaps = 1U | 1U << 2 | 1U << 11 | 1U << 15;
  Bitmap page = Bitmap::Blank(1960, 1951);
  uint32_t sequence = 1;
  for (int y = 192; y < page.height; ++y) {
    for (int x = 0; x < page.width; ++x) {
      if (y >= 1023 && x % 32 >= 8) {
        page.Set(x, y, page.Get(x - 8, y));
        continue;
      }
      sequence = sequence << 1 | std::popcount(sequence & kTaps) % 2;
      page.Set(x, y, sequence % 4 == 0 ? 1 : 0);
    }
  }
  return page;
}

}  // namespace sluice::test
