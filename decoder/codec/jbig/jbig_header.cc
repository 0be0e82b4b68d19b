#include "decoder/codec/jbig/jbig_header.h"

namespace sluice::bilevel {
namespace {

// The order byte.
constexpr uint8_t kOrderReserved = 0xF0;
constexpr uint8_t kHighToLow = 0x08;
constexpr uint8_t kSequential = 0x04;
constexpr uint8_t kInterleaved = 0x02;
constexpr uint8_t kStripeInMiddle = 0x01;

// The options byte.
constexpr uint8_t kOptionsReserved = 0x80;
constexpr uint8_t kTwoLine = 0x40;
constexpr uint8_t kVariableLength = 0x20;
constexpr uint8_t kTypicalDifferential = 0x10;
constexpr uint8_t kTypicalLowest = 0x08;
constexpr uint8_t kDeterministic = 0x04;
constexpr uint8_t kPrivateTable = 0x02;
constexpr uint8_t kLastTable = 0x01;
constexpr uint8_t kTableOptions = kDeterministic | kPrivateTable | kLastTable;

// One more halving would leave a single pixel of any picture.
constexpr uint32_t kHighestLayer = 31;
constexpr uint8_t kWidestMove = 127;

// The fields that say nothing more once they have been checked.
struct RawFields {
  uint8_t first_layer;  // DL
  uint8_t planes;       // P
  uint8_t fill;
  uint8_t order;
  uint8_t options;
};

Status RefuseUndecodable(const JbigHeader& header, const RawFields& raw,
                         uint64_t start) {
  const auto invalid = [start](size_t field, const char* text) {
    return Invalid(Code::kJbigBadHeader, start + field, {text});
  };
  const auto unsupported = [start](size_t field, Detail detail) {
    return Unsupported(Code::kJbigUnsupported, start + field, detail);
  };
  if (raw.first_layer > header.top_layer) {
    return invalid(0, "the first JBIG layer lies above the last");
  }
  if (raw.planes == 0) return invalid(2, "the JBIG data has no bit plane");
  if (header.width == 0) return invalid(4, "the JBIG width is zero");
  if (header.height == 0) return invalid(8, "the JBIG height is zero");
  if (header.lowest_stripe_rows == 0) {
    return invalid(12, "the JBIG stripes have no rows");
  }
  if (raw.first_layer != 0) {
    return unsupported(
        0, {"the JBIG data lacks the layers below {}", raw.first_layer});
  }
  if (header.top_layer > kHighestLayer) {
    return unsupported(
        1, {"the JBIG data has {} differential layers; at most {} are read",
            header.top_layer, kHighestLayer});
  }
  if (raw.planes != 1) {
    return unsupported(
        2, {"the JBIG data has {} bit planes, not one", raw.planes});
  }
  if (header.top_layer != 0 && (raw.options & kTableOptions) == kTableOptions) {
    return unsupported(
        19, {"the JBIG data needs the prediction table of an earlier picture"});
  }
  return Ok();
}

Status ReportDeviations(Context& context, const JbigHeader& header,
                        const RawFields& raw, uint64_t start) {
  const auto report_if = [&](bool broken, size_t field, const char* text) {
    return broken
               ? context.Deviation(Code::kJbigBadHeader, start + field, {text})
               : Ok();
  };
  // Stripes can be the middle loop only if exactly one other lies outside it.
  const bool bad_loops =
      (raw.order & kStripeInMiddle) != 0 &&
      header.stripe_by_stripe == ((raw.order & kInterleaved) != 0);
  SLUICE_RETURN_IF_ERROR(
      report_if(raw.fill != 0, 3, "the JBIG header's fill byte is not zero"));
  SLUICE_RETURN_IF_ERROR(report_if(header.max_move_across > kWidestMove, 16,
                                   "the JBIG header's MX is over 127"));
  SLUICE_RETURN_IF_ERROR(
      report_if((raw.order & kOrderReserved) != 0 || bad_loops, 18,
                "the JBIG stripe order is not defined"));
  return report_if((raw.options & kOptionsReserved) != 0, 19,
                   "a reserved JBIG option is set");
}

}  // namespace

Result<JbigHeader> ParseJbigHeader(Context& context, ByteReader bytes) {
  const uint64_t start = bytes.offset();
  JbigHeader header;
  RawFields raw = {};
  raw.first_layer = bytes.U8();
  header.top_layer = bytes.U8();
  raw.planes = bytes.U8();
  raw.fill = bytes.U8();
  header.width = bytes.U32();
  header.height = bytes.U32();
  header.lowest_stripe_rows = bytes.U32();
  header.max_move_across = bytes.U8();
  header.max_move_up = bytes.U8();
  raw.order = bytes.U8();
  raw.options = bytes.U8();

  header.high_to_low = (raw.order & kHighToLow) != 0;
  header.stripe_by_stripe = (raw.order & kSequential) != 0;
  header.two_line_template = (raw.options & kTwoLine) != 0;
  header.variable_height = (raw.options & kVariableLength) != 0;
  header.typical_differential = (raw.options & kTypicalDifferential) != 0;
  header.typical_lowest = (raw.options & kTypicalLowest) != 0;
  header.deterministic = (raw.options & kDeterministic) != 0;
  header.table_follows =
      (raw.options & kTableOptions) == (kDeterministic | kPrivateTable);
  header.follows_t85 =
      header.top_layer == 0 && header.max_move_up == 0 && raw.order == 0 &&
      (raw.options & ~(kTwoLine | kVariableLength | kTypicalLowest)) == 0;

  SLUICE_RETURN_IF_ERROR(RefuseUndecodable(header, raw, start));
  SLUICE_RETURN_IF_ERROR(ReportDeviations(context, header, raw, start));
  return header;
}

}  // namespace sluice::bilevel
