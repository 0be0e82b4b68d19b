// Turns the stripes of a JBIG picture, in any legal order, into rows.

#ifndef DECODER_CODEC_JBIG_JBIG_PICTURE_H_
#define DECODER_CODEC_JBIG_JBIG_PICTURE_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/codec/bilevel/row_writer.h"
#include "decoder/codec/jbig/jbig_header.h"
#include "decoder/codec/jbig/jbig_layer.h"
#include "decoder/codec/jbig/jbig_prediction_table.h"

namespace sluice::bilevel {

// An ATMOVE segment.
struct TemplateMove {
  uint32_t row = 0;  // It counts from the top of the stripe.
  AdaptivePixel place;
};

enum class StripeEnd : uint8_t {
  kNormal,  // SDNORM
  kReset,   // SDRST
  kCutShort,
};

// A stripe's coded bytes are kept until it has ended and the layer below has
// the same stripe. So the arithmetic decoder never has to pause.
class JbigPicture {
 public:
  JbigPicture(Budget& budget, RowWriter& writer)
      : budget_(budget), writer_(writer) {}

  Pacer& pacer() { return writer_.pacer(); }

  // Only the first `height` rows are decoded. `header` must outlive this.
  Status Begin(const JbigHeader& header, uint32_t height);

  // Takes the place of the default table; see PredictionTable::Load.
  bool LoadTable(Bytes packed) { return table_->Load(packed); }

  // Makes the picture no higher than `height`.
  void Shorten(uint32_t height);

  // The parts of the next stripe, whose bytes are without stuffing.
  Status AddMove(const TemplateMove& move) {
    return moves_.PushBack(budget_, move);
  }
  Status AddData(Bytes data) { return data_.Append(budget_, data); }
  Task<Status> EndStripe(uint32_t layer, StripeEnd end);

  // Writes, as damaged, the missing rows that a lower layer has a picture of.
  Task<Status> WriteEnlargedRows();

 private:
  struct Range {
    size_t start = 0;
    size_t size = 0;
  };

  struct Stripe {
    Range data;
    Range moves;
    StripeEnd end = StripeEnd::kNormal;
  };

  struct Level {
    JbigLayer layer;
    Vector<Stripe> waiting;
    size_t next_waiting = 0;
    uint64_t stripes_done = 0;
  };

  bool CanDecode(uint32_t index) const;
  Task<Status> DecodeNextStripe(uint32_t index);
  Task<Status> DecodeRows(uint32_t index, const Stripe& stripe);
  // Where the current stripe of layer `index` ends in `layer`.
  uint32_t StripeEndRow(uint32_t index, uint32_t layer) const;

  Budget& budget_;
  RowWriter& writer_;
  const JbigHeader* header_ = nullptr;
  uint32_t height_ = 0;
  Buffer<Level> levels_;
  Owned<PredictionTable> table_;

  // These hold the parts of the stripes that wait, and then those of the one
  // being received.
  Vector<uint8_t> data_;
  Vector<TemplateMove> moves_;
  size_t waiting_data_ = 0;
  size_t waiting_moves_ = 0;
  size_t waiting_stripes_ = 0;
};

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_JBIG_JBIG_PICTURE_H_
