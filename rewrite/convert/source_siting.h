// Finds out how the source sites its chroma.

#ifndef REWRITE_CONVERT_SOURCE_SITING_H_
#define REWRITE_CONVERT_SOURCE_SITING_H_

#include <array>
#include <cstdint>
#include <optional>

#include "decoder/base/memory.h"
#include "rewrite/container/contents.h"
#include "rewrite/io/spool.h"
#include "rewrite/jpeg/block_store.h"
#include "sluice/events.h"
#include "sluice/options.h"

namespace sluice::rewrite {

// Calls BlockStore::Add, and puts a refusal in the words of a conversion.
Status AddToConverted(const CoefficientRow& row, BlockStore& store);

// The decoder withholds the coefficients of a picture that is not sited as in
// JFIF, since most callers would site them wrongly. A conversion carries the
// siting over, so it decodes the input again with the entries hidden that
// state it.
class SourceSiting {
 public:
  explicit SourceSiting(Budget& budget) : budget_(&budget) {}

  Status Read(const Segment& segment, Container source);
  void Read(const Field& field);

  // Sets the registration of `picture`, which has its description. Returns
  // false if no registration can say how it is sited.
  bool Describe(CodedImage& picture) const;

  Status ReadCoefficients(const Spool& input, Options options,
                          BlockStore& store);

 private:
  Budget* budget_;
  // Each is the offset of two bytes of the tag of an entry to hide.
  Vector<uint64_t> tags_;
  Registration stated_ = {};
  size_t stated_count_ = 0;
  // YCbCrPositioning counts only where Photometric says YCbCr.
  bool tagged_ycbcr_ = false;
  bool cosited_ = false;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_SOURCE_SITING_H_
