#include "decoder/codec/jbig/jbig_prediction_table.h"

#include <algorithm>
#include <span>

#include "decoder/codec/bilevel/packed_bits.h"

namespace sluice::bilevel {
namespace {

// T.82 Tables 19 to 22, packed as in a file: two bits an entry, highest first.
constexpr std::array<uint64_t, PredictionTable::kPackedSize / 8> kDefaultTable =
    {
        0x2aaaaaaaaaaaaaaa, 0x2aaaaaaaaaaaaaaa, 0x2aaaaaaaaaaaaaaa,
        0x0aaaaaaaaaaaaaaa, 0x2aaaaaaa0aaaaaaa, 0x222aaaaa22aaaaaa,
        0x0aaaaaaaaaaaaaa9, 0x220aaaaaaaaaaaaa, 0xaaaaaaaaaaaaa000,
        0x2aaaaaaa0aaaa555, 0xaaaaaaaaaaaa9555, 0x2aaaa555aaaaa5a9,
        0x2aaaaaaa2aaaaaaa, 0x0aaaaaa08aaaaaaa, 0x2aaaa555aaaaaa92,
        0x5aaaaaa6aa0aaaa6, 0x8aaaaaaa0a2aaaaa, 0x802aaaaa000aaaa9,
        0x8aaaaaaa5aaaaaa9, 0xaaaaaaa9aa5aaaa9, 0x820aaaaaa00aaaaa,
        0x8882aaaa8a02aaaa, 0xa00aaaaa0a0aaaa9, 0x99a2aaaaaa02aaaa,
        0xaaaa6aaaaaaaaaaa, 0x2aaa6aaa2aaa5aaa, 0xaaaaaaaa2aaa6aaa,
        0x2aaa5aaaaa5aaaaa, 0x08aa5555082a5555, 0x0aaa96aa4aaaa56a,
        0x2aaa5aaa0aaa9aaa, 0xaaaaa8a8aa0aa5aa, 0x8aaa9aaa820aaaaa,
        0x802aaaa8a00aaaa6, 0x8a2aa955a22aa59a, 0xa00aa69aa0aaaaaa,
        0x820aaaa0a00aaaa6, 0xa88aaaaa88a2aaa6, 0xa88aaaa0008aaaa6,
        0xaaa2aaa9a0a8a9a9, 0x2aaaa55a2aaa5aaa, 0xa99aaa00a69aa880,
        0x0000aaaa2aaaa000, 0xa0aaaaaaa096aaaa, 0x8aaa9a5a8aaaa66a,
        0xa00aa59a2aaaa9aa, 0x8aaaaa8a02aa956a, 0x200aaaa0a0a6aaaa,
        0xa22aa55aaa8aaaa0, 0xaa8aaaa6aaa2aaa9, 0xa00aaaaa086aaaa8,
        0xa2a2aaaaa0a0aaaa, 0xa8aaaaaaaaa2aaa9, 0xaaaaaaa9a8a8aaaa,
        0xaaaaaaaaa0a2aaa9, 0x88a8aaaaa0a8aaaa, 0xaaaa5555aaaa5555,
        0x2aaa9555aaaaaaaa, 0xaaaa55552aaaaaaa, 0x2aaa9aaaaaaaaa82,
        0x0aaa5555aaa2aa59, 0x6aaaaaa6a0a2aa55, 0x2aaa9aaaaaaaa862,
        0xaa2aa46aa00aaaa9, 0x8aaaa595522aa955, 0xa882aaaa08aaaaa6,
        0xa20aaaa5a00aaaa6, 0xaa8aaaa6aaa2aaa6, 0xa08aa965aaa6aaa9,
        0x9a92aaa9aaaaaa99, 0xa65aaaaaa55aaa2a, 0xaaa0aaa9a002aaa9,
        0x000055552aaa9aaa, 0x8aaaa655aa2aa65a, 0x0aaaaaaaaaaa966a,
        0x822aa555aa0aa99a, 0x8a0aa555a20aaa59, 0xa00aaa9aaa0aaaa5,
        0x822aa555a0aaa95a, 0x56aaaa95aaa2aaa4, 0xa80aaaaaa68aaaa6,
        0xaaa2aaa5aaa0aaa9, 0xaa8aaaaaa66aaaaa, 0xa000aaa5a000aaa5,
        0xaaa2aaa5aaa8aaa9, 0xaaa8aaa9aaaaaaaa, 0xaaa0aaa9aaa8aaa9,
        0xaaaaaaaaaaa8aaaa, 0xaaaaaaaaaaaaaaaa, 0xaaaaaaaaaaaaaaaa,
        0xaaaaaaaaaaaaaaaa, 0xaaaaaaaaaaa2aaa6, 0xaaaaaaaaaaaaaaaa,
        0x2aaa6aaa8aaa9aaa, 0xaaaaaaaa2aaa6aaa, 0xa559a008aa5aaa0a,
        0xaaaaaaaa80009555, 0x80009555a00aa55a, 0x82aa96aaaa6aaa2a,
        0xa82aa96aa0aaa5aa, 0x80009555a00aa55a, 0xa88aa99a88889999,
        0xa995a880008a559a, 0xaaa6aaa2a2aaa6aa, 0x2aaa6aaaaaaaaaaa,
        0xa220a665a965a820, 0x0000555500005555, 0xa000a555a0a8a5a9,
        0xaaaaaaaa8aaa9aaa, 0xaa6aaa2a221a664a, 0x800095552aaa6aaa,
        0x20106545a0a8a5a9, 0xaaaaaaaaaa95aa80, 0xaa8aaa9aaaa2aaa6,
        0xa000a55508805995, 0xa2a0a6a5a0a4a5a1, 0xa8a6a9a2aaa6aaa2,
        0xaaaaaaaaa8a8a9a9, 0xaaa8aaa9a0a2a5a6, 0x88a899a9a0a8a5a9,
        0xaaaaaaaaaaaaaaaa, 0x2aaa6aaa2aaa6aaa, 0xaaaaaaaa2aaa6aaa,
        0x2aaa6aaaaa56aa02, 0xaaaaaaaaaaa2aaa6, 0xa559a008a5aaa0aa,
        0x2aaa6aaaa5a6a0a2, 0xa99aa88aa11aa44a, 0x8a2a9a6aa6aaa2aa,
        0xa995a880080a595a, 0xa55aa00aa00aa55a, 0xaa8aaa9aaaaaaaaa,
        0xa28aa69aaa0aaa5a, 0xaaa6aaa2aa2aaa6a, 0xa8aaa9aaaaaaaaaa,
        0xaaa2aaa6a556a002, 0xaaaaaaaa2aaa6aaa, 0x8aaa9aaaaaaaaaaa,
        0x00005555aaaaaaaa, 0x8aaa9aaaa22aa66a, 0x8aaa9aaaa5a6a0a2,
        0xa12aa46aaa5aaa0a, 0x9aaa8aaaa2aaa6aa, 0xa86aa92aaaa8aaa9,
        0xa955a800a88aa99a, 0xaaaaaaaaaaa2aaa6, 0xaa80aa95aaa2aaa6,
        0xa55aa00aa05aa50a, 0xaaaaaaaaaaaaaaaa, 0xaaaaaaaaaaaaaaaa,
        0xaaa2aaa6aaaaaaaa, 0xaaaaaaaaaaa8aaa9, 0x2aaa6aaaaaaaaaaa,
        0xaaaaaaaa8aaa9aaa, 0xaaaaaaaaaaaaaaaa, 0x8aaa9aaaaa56aa02,
        0xa200a655a695a280, 0xa6aaa2aa212a646a, 0x8aaa9aaaaaaaaaaa,
        0xa21aa64aa5aaa0aa, 0xaaaaaaaaa9a5a8a0, 0xaa86aa92aaa6aaa2,
        0xa595a080a88aa99a, 0xaaaaaaaaaaaaaaaa, 0xa8aaa9aaaaa2aaa6,
        0xaaaaaaaaaa88aa99, 0xaaaaaaaaaaa2aaa6, 0xaaa8aaa9aaaaaaaa,
        0xa55aa00a8aaa9aaa, 0xa5aaa0aaa22aa66a, 0xaaaaaaaa9aaa8aaa,
        0xaa00aa55aa80aa95, 0xaa5aaa0aa22aa66a, 0xaaaaaaaaa55aa00a,
        0xa020a565a86aa92a, 0xaaaaaaaaaaa0aaa5, 0xa88aa99aaaaaaaaa,
        0xaaa2aaa6aaa8aaa9, 0xaaa0aaa5aa52aa06, 0xaaa8aaa9aaaaaaaa,
        0xaaa2aaa6aaa8aaa9, 0xaaa8aaa9aaaaaaaa, 0xaaa8aaa9aaa8aaa9,
        0xaaaaaaaaaaaaaaaa, 0x0000555500005555, 0x800095552aaa6aaa,
        0x00005555aaaaaaaa, 0x9aaa8aaaaa2aaa6a, 0xa000a555aa08aa59,
        0x21006455aa08aa59, 0x8aaa9aaaa22aa66a, 0xa68aa29aaaa8aaa9,
        0xa000a55508805995, 0xaaa8aaa9aa02aa56, 0xa8a0a9a5aaa2aaa6,
        0xaaa2aaa6aaaaaaaa, 0xaa20aa65aa04aa51, 0x8a889a99aa08aa59,
        0xa55aa00aa58aa09a, 0xaaaaaaaaaaa8aaa9, 0xaaaaaaaa9aaa8aaa,
        0xa200a655a68aa29a, 0xa000a555922a866a, 0xa880a995a0aaa5aa,
        0xa0a0a5a5a8a0a9a5, 0xaaaaaaaaaaa0aaa5, 0xa880a995aa0aaa5a,
        0x00005555aaaaaaaa, 0xaaa0aaa5a5a2a0a6, 0xaaa8aaa9aaaaaaaa,
        0xaaa0aaa5a666a222, 0xaaaaaaaaaaaaaaaa, 0xaaa8aaa9aaaaaaaa,
        0xaaaaaaaaaaaaaaaa, 0xaaaaaaaaaaaaaaaa, 0xaaaaaaaaaaaaaaaa,
};

// Adds one to a number below `size` whose bits are in reverse order. For a size
// of 8 it counts 0, 4, 2, 6, 1, 5, 3, 7.
uint32_t NextReversed(uint32_t reversed, uint32_t size) {
  uint32_t bit = size / 2;
  for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
  return reversed | bit;
}

}  // namespace

void PredictionTable::LoadDefault() {
  auto words = kDefaultTable;
  for (uint64_t& word : words) word = SwapToBigEndian(word);
  Load(AsBytes(std::span(words)));
}

// A file's index has reference pixel 0 in its lowest bit. Reversing it here
// lets the decoder cut an index straight out of packed rows.
bool PredictionTable::Load(Bytes packed) {
  bool defined = true;
  for (size_t phase = 0; phase + 1 < kPhaseStarts.size(); ++phase) {
    const uint32_t start = kPhaseStarts[phase];
    const uint32_t size = kPhaseStarts[phase + 1] - start;
    uint32_t reversed = 0;
    for (uint32_t i = start; i < start + size; ++i) {
      const auto value =
          static_cast<uint8_t>(packed[i / 4] >> (6 - i % 4 * 2) & 3);
      defined = defined && value <= kUnpredictable;
      entries_[start + reversed] = std::min(value, kUnpredictable);
      reversed = NextReversed(reversed, size);
    }
  }
  return defined;
}

}  // namespace sluice::bilevel
