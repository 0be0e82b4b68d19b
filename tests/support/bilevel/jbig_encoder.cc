#include "tests/support/bilevel/jbig_encoder.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <initializer_list>

#include "tests/support/jpeg/binary_encoder.h"

namespace sluice::test {
namespace {

void AppendWord(uint32_t value, std::vector<uint8_t>& out) {
  for (const int shift : {24, 16, 8, 0}) out.push_back(value >> shift & 0xFF);
}

int JoinBits(std::initializer_list<int> bits) {
  int value = 0;
  for (const int bit : bits) value = value * 2 + bit;
  return value;
}

// What the reduction implies: all four pixels under a zero are zero, and under
// a one, the last is one if the others are not.
int Implied(int phase, int lower, int others) {
  if (lower == 0) return 0;
  return phase == 3 && others == 0 ? 1 : 2;
}

// Reference pixel 3 is the lower one, and 8, 9 and 11 are the block's others.
void AppendPrivateTable(std::vector<uint8_t>& out) {
  constexpr std::array kPhaseSizes = {256, 512, 2048, 4096};
  for (int phase = 0; phase < 4; ++phase) {
    for (int index = 0; index < kPhaseSizes[phase]; ++index) {
      if (index % 4 == 0) out.push_back(0);
      out.back() |= Implied(phase, index & 8, index & 0xB00)
                    << (6 - index % 4 * 2);
    }
  }
}

std::vector<uint8_t> JbigHeaderBytes(const Bitmap& page, const JbigSpec& spec) {
  std::vector<uint8_t> out = {0, static_cast<uint8_t>(spec.top_layer), 1, 0};
  AppendWord(page.width, out);
  AppendWord(page.height, out);
  AppendWord(spec.stripe_rows, out);
  int across = 0;
  int up = 0;
  for (const JbigMove& move : spec.moves) {
    across = std::max(across, std::abs(move.left));
    up = std::max(up, move.up);
  }
  out.push_back(across);
  out.push_back(up);
  out.push_back((spec.high_to_low ? 8 : 0) | (spec.stripe_by_stripe ? 4 : 0));
  const int typical = spec.top_layer == 0 ? 0x08 : 0x18;
  out.push_back((spec.two_line ? 0x40 : 0) | (spec.typical ? typical : 0) |
                (spec.private_table ? 0x06 : 0));
  if (spec.private_table) AppendPrivateTable(out);
  return out;
}

class LayerEncoder {
 public:
  LayerEncoder(const Bitmap& page, const JbigSpec& spec, int layer)
      : spec_(spec),
        layer_(layer),
        pixels_(ReduceResolution(page, spec.top_layer - layer)),
        lower_(ReduceResolution(pixels_, 1)) {}

  JbigParts Encode() {
    JbigParts stripes;
    const int rows = spec_.stripe_rows << layer_;
    for (int first = 0; first < pixels_.height; first += rows) {
      std::vector<uint8_t>& out = stripes.emplace_back();
      end_ = std::min(first + rows, pixels_.height);
      if (spec_.reset) state_ = {.top = first};
      for (int y = first; y < end_; ++y) {
        Move(first / rows, y - first, out);
        layer_ == 0 ? EncodeLowestRow(y) : EncodeDifferentialRow(y);
      }
      coder_.Flush(out);
      out.push_back(0xFF);
      out.push_back(spec_.reset ? 3 : 2);
    }
    return stripes;
  }

 private:
  struct State {
    int top = 0;
    JbigMove move = {};
    bool typical = false;
    std::array<BinaryEncoder::Bin, 4096> bins = {};
  };

  void Move(int stripe, int row, std::vector<uint8_t>& out) {
    for (const JbigMove& move : spec_.moves) {
      if (move.stripe != stripe || move.row != row) continue;
      state_.move = move;
      out = JoinJbigParts(
          {out,
           JbigSegment(6, row),
           {static_cast<uint8_t>(move.left), static_cast<uint8_t>(move.up)}});
    }
  }

  int At(int x, int y) const { return y < state_.top ? 0 : pixels_.Get(x, y); }
  int Lower(int x, int y) const {
    return y < state_.top / 2 ? 0 : lower_.Get(x, std::min(y, (end_ - 1) / 2));
  }
  int Adaptive(int x, int y, int usual_x) const {
    const JbigMove& move = state_.move;
    return move.left == 0 && move.up == 0 ? At(usual_x, y - 1)
                                          : At(x - move.left, y - move.up);
  }
  void Put(int context, bool decision) {
    coder_.Put(state_.bins[context], decision);
  }

  int LowestContext(int x, int y) const {
    if (spec_.two_line) {
      return JoinBits({At(x - 3, y - 1), At(x - 2, y - 1), At(x - 1, y - 1),
                       At(x, y - 1), At(x + 1, y - 1), Adaptive(x, y, x + 2),
                       At(x - 4, y), At(x - 3, y), At(x - 2, y), At(x - 1, y)});
    }
    return JoinBits({At(x - 1, y - 2), At(x, y - 2), At(x + 1, y - 2),
                     At(x - 2, y - 1), At(x - 1, y - 1), At(x, y - 1),
                     At(x + 1, y - 1), Adaptive(x, y, x + 2), At(x - 2, y),
                     At(x - 1, y)});
  }

  void EncodeLowestRow(int y) {
    if (spec_.typical) {
      bool same = true;
      for (int x = 0; x < pixels_.width; ++x) same &= At(x, y) == At(x, y - 1);
      Put(spec_.two_line ? 0x195 : 0x0E5, same == state_.typical);
      state_.typical = same;
      if (same) return;
    }
    for (int x = 0; x < pixels_.width; ++x)
      Put(LowestContext(x, y), At(x, y) != 0);
  }

  bool AmidEqualPixels(int x, int y) const {
    int sum = 0;
    for (int i = 0; i < 9; ++i)
      sum += Lower(x / 2 + i % 3 - 1, y / 2 + i / 3 - 1);
    return sum % 9 == 0;
  }

  bool IsTypicalPair(int first) const {
    for (int y = first; y < std::min(first + 2, end_); ++y) {
      for (int x = 0; x < pixels_.width; ++x) {
        if (AmidEqualPixels(x, y) && At(x, y) != Lower(x / 2, y / 2))
          return false;
      }
    }
    return true;
  }

  void EncodeDifferentialRow(int y) {
    if (spec_.typical && y % 2 == 0) {
      state_.typical = IsTypicalPair(y);
      Put(0xC3F, !state_.typical);
    }
    for (int x = 0; x < pixels_.width; ++x) {
      if (state_.typical && AmidEqualPixels(x, y)) continue;
      const int others = At(x - 1, y - 1) + At(x, y - 1) + At(x - 1, y);
      if (spec_.private_table &&
          Implied(y % 2 * 2 + x % 2, Lower(x / 2, y / 2), others) != 2) {
        continue;
      }
      const int right = (x + 1) / 2;
      Put(JoinBits({y % 2, x % 2, Lower(right - 1, y / 2 + 1),
                    Lower(right, y / 2 + 1), Lower(right - 1, y / 2),
                    Lower(right, y / 2), At(x, y - 2), Adaptive(x, y, x - 1),
                    At(x, y - 1), At(x + 1, y - 1), At(x - 2, y),
                    At(x - 1, y)}),
          At(x, y) != 0);
    }
  }

  const JbigSpec& spec_;
  int layer_;
  Bitmap pixels_;
  Bitmap lower_;
  int end_ = 0;  // Of the stripe.
  State state_;
  BinaryEncoder coder_;
};

}  // namespace

Bitmap ReduceResolution(const Bitmap& page, int steps) {
  Bitmap lower = Bitmap::Blank(((page.width - 1) >> steps) + 1,
                               ((page.height - 1) >> steps) + 1);
  for (int y = 0; y < page.height; ++y) {
    for (int x = 0; x < page.width; ++x) {
      if (page.Get(x, y) != 0) lower.Set(x >> steps, y >> steps, 1);
    }
  }
  return lower;
}

JbigParts EncodeJbigParts(const Bitmap& page, const JbigSpec& spec) {
  std::vector<JbigParts> layers;
  for (int layer = 0; layer <= spec.top_layer; ++layer) {
    layers.push_back(LayerEncoder(page, spec, layer).Encode());
  }
  if (spec.high_to_low) std::reverse(layers.begin(), layers.end());
  JbigParts parts = {JbigHeaderBytes(page, spec)};
  const size_t stripes = layers[0].size();
  for (size_t i = 0; i < layers.size() * stripes; ++i) {
    parts.push_back(spec.stripe_by_stripe
                        ? layers[i % layers.size()][i / layers.size()]
                        : layers[i / stripes][i % stripes]);
  }
  return parts;
}

std::vector<uint8_t> JoinJbigParts(const JbigParts& parts) {
  std::vector<uint8_t> bytes;
  for (const auto& part : parts)
    bytes.insert(bytes.end(), part.begin(), part.end());
  return bytes;
}

std::vector<uint8_t> JbigSegment(uint8_t marker, uint32_t value) {
  std::vector<uint8_t> bytes = {0xFF, marker};
  AppendWord(value, bytes);
  return bytes;
}

void AnnounceJbigHeight(uint32_t height, JbigParts& parts) {
  for (int i = 0; i < 4; ++i) parts[0][8 + i] = height >> (24 - 8 * i) & 0xFF;
  parts[0][19] |= 0x20;
}

}  // namespace sluice::test
