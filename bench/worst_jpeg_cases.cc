#include <cstdint>

#include "bench/worst_cases.h"
#include "tests/support/jpeg/builder.h"
#include "tests/support/random.h"

namespace sluice::bench {
namespace {

using test::JpegPiece;
namespace marker = test::marker;

// A stream written by hand, with component identifiers from 1.
class Stream {
 public:
  Stream() {
    File ones(65, 1);
    ones[0] = 0;
    Add({marker::kSoi}).Add({marker::kDqt, ones});
  }

  Stream& Add(const JpegPiece& piece) {
    const File bytes = test::JpegFile{{piece}}.Bytes();
    file_.insert(file_.end(), bytes.begin(), bytes.end());
    return *this;
  }

  // `sampling` has one byte for each component.
  Stream& Frame(uint8_t code, int side, const File& sampling,
                uint8_t precision = 8) {
    const auto high = static_cast<uint8_t>(side >> 8);
    const auto low = static_cast<uint8_t>(side);
    File payload = {precision, high, low,
                    high,      low,  static_cast<uint8_t>(sampling.size())};
    uint8_t id = 0;
    for (const uint8_t factors : sampling) {
      payload.insert(payload.end(), {++id, factors, 0});
    }
    return Add({code, payload});
  }

  // A table in which the bit 0 is `symbol`.
  Stream& Table(uint8_t class_and_slot, uint8_t symbol) {
    File payload(18);
    payload[0] = class_and_slot;
    payload[1] = 1;
    payload[17] = symbol;
    return Add({marker::kDht, payload});
  }

  // Of `count` components from `first`; `parameters` are Ss, Se and Ah with Al.
  Stream& Scan(int first, int count, const File& parameters,
               const File& data = {}) {
    File payload = {static_cast<uint8_t>(count)};
    for (int id = first; id < first + count; ++id) {
      payload.insert(payload.end(), {static_cast<uint8_t>(id), 0});
    }
    payload.insert(payload.end(), parameters.begin(), parameters.end());
    return Add({marker::kSos, payload, data});
  }

  Stream& Restarts() {
    for (int i = 0; !full(); ++i) {
      Add({static_cast<uint8_t>(marker::kRst0 + i % 8)});
    }
    return *this;
  }

  bool full() const { return file_.size() >= kWorstCaseBytes; }
  File End() { return Add({marker::kEoi}).file_; }

 private:
  File file_;
};

File Noise(size_t size) {
  File bytes = test::Random(size).Bytes(size);
  for (uint8_t& byte : bytes) byte %= 255;
  return bytes;
}

File NearEmptyScans(int side, size_t components) {
  Stream stream;
  stream.Frame(0xC2, side, File(components, 0x11))
      .Table(0, 0)
      .Scan(1, 1, {0, 0, 0}, File(1000));
  for (int i = 0; i < 499; ++i) {
    // Each 15 bits end the bands of 16,384 blocks; the table changes every
    // time.
    stream.Table(0x10, i % 2 == 0 ? 0xE0 : 0xD0)
        .Scan(1 + i % static_cast<int>(components), 1, {1, 63, 0x10},
              File(1000));
  }
  return stream.End();
}

// Every block has 63 coefficients of two bits, which later scans correct.
File DenseRefinement(int side) {
  Stream stream;
  stream.Frame(0xC2, side, {0x11})
      .Table(0x10, 0x01)
      .Scan(1, 1, {1, 63, 1}, File(20000));
  stream.Table(0x10, 0xE0);
  while (!stream.full()) stream.Scan(1, 1, {1, 63, 0x10}, Noise(10000));
  return stream.End();
}

File EmptyIntervals(int side, uint8_t code) {
  return Stream()
      .Frame(code, side, File(4, 0x44))
      .Table(0, 0)
      .Table(0x10, 0x01)
      .Add({marker::kDri, {0, 1}})
      .Scan(1, 4, {0, 63, 0})
      .Restarts()
      .End();
}

File Flood(int side, const JpegPiece& piece) {
  Stream stream;
  for (size_t size = 0; size < kWorstCaseBytes - 1000;
       size += 4 + piece.payload.size()) {
    stream.Add(piece);
  }
  return stream.Frame(0xC0, side, {0x11}).Scan(1, 1, {0, 63, 0}).End();
}

// The decoder goes on from zeros after each scan's data.
File ArithmeticScans(int side, const File& parameters, size_t data_size) {
  Stream stream;
  stream.Frame(0xCA, side, {0x11});
  for (int i = 0; i < 500; ++i) stream.Scan(1, 1, parameters, Noise(data_size));
  return stream.End();
}

File ManyComponents(int side, uint8_t code, const File& parameters) {
  Stream stream;
  stream.Frame(code, side, File(255, 0x11));
  for (int id = 1; id <= 255; ++id) stream.Scan(id, 1, parameters);
  return stream.End();
}

File ManyFrames(int side, int frame_side) {
  Stream stream;
  stream.Frame(marker::kDhp, side, {0x11})
      .Frame(0xC1, frame_side, {0x11})
      .Scan(1, 1, {0, 63, 0});
  for (int i = 0; !stream.full(); ++i) {
    const bool lossless = i % 2 == 0;
    stream.Frame(lossless ? 0xC7 : 0xC5, frame_side, {0x11})
        .Scan(1, 1, {0, static_cast<uint8_t>(lossless ? 0 : 63), 0});
  }
  return stream.End();
}

File OneScan(int side, uint8_t code, const File& sampling, uint8_t precision,
             const File& parameters, size_t data_size = 0) {
  return Stream()
      .Frame(code, side, sampling, precision)
      .Scan(1, static_cast<int>(sampling.size()), parameters, Noise(data_size))
      .End();
}

}  // namespace

std::vector<WorstCase> JpegWorstCases() {
  const File four(4, 0x11);
  return {
      {"500 scans, new table each",
       [](int side) { return NearEmptyScans(side, 1); }},
      {"500 scans, 4 components",
       [](int side) { return NearEmptyScans(side, 4); }},
      {"dense refinement", DenseRefinement},
      {"empty intervals of 1",
       [](int side) { return EmptyIntervals(side, 0xC1); }},
      {"the same, arithmetic",
       [](int side) { return EmptyIntervals(side, 0xC9); }},
      {"flood of comments",
       [](int side) { return Flood(side, {marker::kCom}); }},
      {"flood of Huffman tables",
       [](int side) { return Flood(side, {marker::kDht, File(17)}); }},
      {"500 arithmetic DC scans",
       [](int side) { return ArithmeticScans(side, {0, 0, 0x10}, 0); }},
      {"500 arithmetic AC scans",
       [](int side) { return ArithmeticScans(side, {1, 63, 0}, 0); }},
      {"500 arithmetic refinements",
       [](int side) { return ArithmeticScans(side, {1, 63, 0x10}, 1900); }},
      {"arithmetic lossless",
       [=](int side) { return OneScan(side, 0xCB, four, 16, {7, 0, 0}); }},
      {"Huffman lossless",
       [=](int side) {
         return OneScan(side, 0xC3, four, 16, {7, 0, 0}, 990'000);
       }},
      {"12-bit CMYK",
       [=](int side) { return OneScan(side, 0xC1, four, 12, {0, 63, 0}); }},
      {"smoothed CMYK",
       [=](int side) {
         return OneScan(side, 0xC2, four, 8, {0, 0, 0}, 990'000);
       }},
      {"fractional sampling",
       [](int side) {
         return OneScan(side, 0xC0, {0x43, 0x34, 0x33}, 8, {0, 63, 0});
       }},
      {"255 DCT components",
       [](int side) { return ManyComponents(side, 0xC9, {0, 63, 0}); }},
      {"255 lossless components",
       [](int side) { return ManyComponents(side, 0xC3, {1, 0, 0}); }},
      {"full-size frames", [](int side) { return ManyFrames(side, side); }},
      {"tiny frames", [](int side) { return ManyFrames(side, 1); }},
  };
}

}  // namespace sluice::bench
