// The adaptive binary arithmetic encoder of T.81 D.1.

#ifndef TESTS_SUPPORT_JPEG_BINARY_ENCODER_H_
#define TESTS_SUPPORT_JPEG_BINARY_ENCODER_H_

#include <cstdint>
#include <vector>

namespace sluice::test {

class BinaryEncoder {
 public:
  // The statistics of one context.
  struct Bin {
    int state = 0;
    bool likely = false;
  };

  void Put(Bin& bin, bool decision);

  // Codes a decision whose odds are even, and stay so.
  void PutEven(bool decision) {
    Bin fresh;
    Put(fresh, decision);
  }

  // Appends the stuffed bytes to `out`, and starts afresh.
  void Flush(std::vector<uint8_t>& out);

 private:
  void MoveByteOut();

  uint32_t interval_ = 0x10000;
  uint32_t code_ = 0;
  int shifts_left_ = 11;
  std::vector<uint8_t> bytes_;
};

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_JPEG_BINARY_ENCODER_H_
