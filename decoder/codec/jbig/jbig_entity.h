// The meaning of the parts of a JBIG bi-level image entity, and their rules.

#ifndef DECODER_CODEC_JBIG_JBIG_ENTITY_H_
#define DECODER_CODEC_JBIG_JBIG_ENTITY_H_

#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/codec/bilevel/page.h"
#include "decoder/codec/bilevel/row_writer.h"
#include "decoder/codec/jbig/jbig_header.h"
#include "decoder/codec/jbig/jbig_picture.h"
#include "decoder/codec/jbig/jbig_stripe_order.h"

namespace sluice::bilevel {

// Gets the parts in file order. After the header and its table, a status that
// the Context can recover from is to be passed to Abandon.
class JbigEntity {
 public:
  JbigEntity(Context& context, const Page& page)
      : context_(context),
        page_(page),
        writer_(context, page),
        picture_(context.budget(), writer_) {}

  Pacer& pacer() { return context_.pacer(); }

  const JbigHeader& header() const { return header_; }
  bool has_all_stripes() const { return order_.finished(); }

  // Whether the stripe that ended last holds the bottom row of its layer.
  bool at_bottom() const {
    return ended_stripe_ &&
           *ended_stripe_ + 1 >= header_.StripeCount(header_.height);
  }

  Status ReadHeader(ByteReader bytes);
  Status ReadTable(ByteReader bytes);

  // `offset` is that of the marker.
  Status ReadTemplateMove(ByteReader fields, uint64_t offset);
  Status ReadNewLength(ByteReader fields, uint64_t offset);

  Status AddData(Bytes data);
  Task<Status> EndStripe(StripeEnd end);

  // One of these comes last, and completes the page.
  Task<Status> End();
  Task<Status> Abandon(Status fault);

 private:
  // Stripes below the declared height are not decoded.
  bool WantsStripe() const;
  bool BreaksMoveRules(const TemplateMove& move) const;
  Task<Status> ReportShortPicture();

  Context& context_;
  Page page_;
  RowWriter writer_;
  JbigHeader header_;
  StripeOrder order_{header_};
  JbigPicture picture_;
  // The field or segment here was the last to give the height.
  uint64_t height_offset_ = 0;
  std::optional<uint64_t> ended_stripe_;
  // The row of the latest ATMOVE counts from the top of the next stripe.
  std::optional<uint32_t> last_move_row_;
};

}  // namespace sluice::bilevel

#endif  // DECODER_CODEC_JBIG_JBIG_ENTITY_H_
