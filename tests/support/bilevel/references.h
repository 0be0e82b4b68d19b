// Independent fax and JBIG codecs: netpbm, libtiff and jbigkit.

#ifndef TESTS_SUPPORT_BILEVEL_REFERENCES_H_
#define TESTS_SUPPORT_BILEVEL_REFERENCES_H_

#include <cstdint>
#include <cstdio>
#include <span>
#include <string>
#include <vector>

#include "sluice/image_info.h"
#include "tests/support/bilevel/bitmap.h"

struct tiff;

namespace sluice::test {

// MH data from pbmtog3, run with those further flags.
std::vector<uint8_t> EncodeWithNetpbm(const Bitmap& page,
                                      const std::string& flags);

// A page that libtiff has encoded as one strip, and holds mapped in memory.
class LibtiffPage {
 public:
  // `fill` makes each EOL end on a byte boundary.
  LibtiffPage(const Bitmap& page, Coding coding, bool fill = false);
  ~LibtiffPage();
  LibtiffPage(const LibtiffPage&) = delete;
  LibtiffPage& operator=(const LibtiffPage&) = delete;

  std::vector<uint8_t> CodedData() const;
  void Decode(std::span<uint8_t> rows) const;

 private:
  std::FILE* file_;
  tiff* tiff_ = nullptr;
};

struct JbigkitSettings {
  int top_layer = 0;
  int stripe_rows = 128;
  int max_move = 0;
  // The header's bytes.
  int order = 0;
  int options = 0;
  bool reset = false;
  // Makes each move at the start of the next stripe.
  bool delay_moves = false;
  // If not zero, the header's height, which a NEWLEN segment corrects.
  int announced_height = 0;
};

std::vector<uint8_t> EncodeWithJbigkit(const Bitmap& page,
                                       const JbigkitSettings& settings);

Bitmap DecodeWithJbigkit(std::span<const uint8_t> data);

}  // namespace sluice::test

#endif  // TESTS_SUPPORT_BILEVEL_REFERENCES_H_
