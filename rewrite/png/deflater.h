// The compression that PNG needs, and the only use of zlib.

#ifndef REWRITE_PNG_DEFLATER_H_
#define REWRITE_PNG_DEFLATER_H_

#include <cstdint>

#include "decoder/base/memory.h"
#include "rewrite/io/byte_writer.h"

namespace sluice::rewrite {

// Turns what is written into a zlib stream (RFC 1950).
class Deflater : public ByteWriter {
 public:
  virtual Status Finish() = 0;
};

// Compresses with zlib. Builds that cannot have it (WebAssembly,
// MemorySanitizer, -DSLUICE_NO_ZLIB) get MakeStoringDeflater's instead.
Result<Owned<Deflater>> MakeDeflater(Budget& budget, ByteWriter& out);

// Writes stored blocks (RFC 1951 3.2.4): valid, but no smaller.
Result<Owned<Deflater>> MakeStoringDeflater(Budget& budget, ByteWriter& out);

}  // namespace sluice::rewrite

#endif  // REWRITE_PNG_DEFLATER_H_
