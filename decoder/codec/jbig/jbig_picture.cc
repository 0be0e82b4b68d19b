// Layer 0 is the smallest picture, and each layer above doubles it. A stripe of
// a higher layer is coded against the same stripe of the layer below, but a
// file may send the layers in either order. So each layer has a queue of
// stripes, whose bytes lie in one shared buffer. When a stripe ends, it is
// decoded if the layer below is ready, and so is any stripe above that waited
// for it. The buffer is emptied whenever nothing waits.
//
// If the data ends early, missing rows are concealed by enlarging the best
// lower layer that has them.

#include "decoder/codec/jbig/jbig_picture.h"

#include <algorithm>
#include <array>

namespace sluice::bilevel {
namespace {

// Queueing a stripe and starting the decoder; clearing its statistics.
constexpr uint64_t kStripeWork = 100;
constexpr uint64_t kResetWork = 1000;

// The arithmetic decoder loads whole words, so zeros follow each stripe's data.
constexpr std::array<uint8_t, 8> kStripePadding = {};

}  // namespace

Status JbigPicture::Begin(const JbigHeader& header, uint32_t height) {
  header_ = &header;
  height_ = height;
  SLUICE_RETURN_IF_ERROR(levels_.Allocate(budget_, header.top_layer + 1));
  for (uint32_t index = 0; index <= header.top_layer; ++index) {
    SLUICE_RETURN_IF_ERROR(
        levels_[index].layer.Allocate(budget_, header, index, height));
  }
  if (header.table_follows || (header.deterministic && header.top_layer != 0)) {
    SLUICE_ASSIGN_OR_RETURN(table_, MakeOwned<PredictionTable>(budget_));
    if (!header.table_follows) table_->LoadDefault();
  }
  return Ok();
}

void JbigPicture::Shorten(uint32_t height) {
  height_ = std::min(height_, height);
}

Task<Status> JbigPicture::EndStripe(uint32_t layer, StripeEnd end) {
  SLUICE_CO_RETURN_IF_ERROR(budget_.ChargeWork(
      kStripeWork + (end == StripeEnd::kReset ? kResetWork : 0)));
  SLUICE_CO_RETURN_IF_ERROR(levels_[layer].waiting.PushBack(
      budget_, {{waiting_data_, data_.size() - waiting_data_},
                {waiting_moves_, moves_.size() - waiting_moves_},
                end}));
  SLUICE_CO_RETURN_IF_ERROR(AddData(kStripePadding));
  ++waiting_stripes_;
  // This stripe may be what the same one in each layer above was waiting for.
  for (; layer < levels_.size() && CanDecode(layer); ++layer) {
    SLUICE_CO_RETURN_IF_ERROR(co_await DecodeNextStripe(layer));
  }
  if (waiting_stripes_ == 0) {
    data_.clear();
    moves_.clear();
  }
  waiting_data_ = data_.size();
  waiting_moves_ = moves_.size();
  co_return Ok();
}

bool JbigPicture::CanDecode(uint32_t index) const {
  const Level& level = levels_[index];
  return !level.waiting.empty() &&
         (index == 0 || levels_[index - 1].stripes_done > level.stripes_done);
}

Task<Status> JbigPicture::DecodeNextStripe(uint32_t index) {
  Level& level = levels_[index];
  const Stripe stripe = level.waiting[level.next_waiting++];
  --waiting_stripes_;
  if (level.next_waiting == level.waiting.size()) {
    level.waiting.clear();
    level.next_waiting = 0;
  }
  SLUICE_CO_RETURN_IF_ERROR(co_await DecodeRows(index, stripe));
  if (stripe.end == StripeEnd::kReset) level.layer.Reset();
  if (stripe.end != StripeEnd::kCutShort) ++level.stripes_done;
  co_return Ok();
}

Task<Status> JbigPicture::DecodeRows(uint32_t index, const Stripe& stripe) {
  JbigLayer& layer = levels_[index].layer;
  QmDecoder decoder;
  decoder.Resume({.padded = data_.span().subspan(stripe.data.start),
                  .size = stripe.data.size,
                  .ended = true});
  auto moves = moves_.span().subspan(stripe.moves.start, stripe.moves.size);
  const uint32_t end = StripeEndRow(index, index);
  const uint32_t lower_end = index == 0 ? 0 : StripeEndRow(index, index - 1);
  for (uint32_t row = 0; layer.row_count() < end; ++row) {
    co_await pacer().Checkpoint();
    for (; !moves.empty() && moves.front().row <= row;
         moves = moves.subspan(1)) {
      layer.MoveAdaptivePixel(moves.front().place);
    }
    SLUICE_CO_RETURN_IF_ERROR(
        index == 0
            ? layer.DecodeLowest(budget_, decoder)
            : layer.DecodeDifferential(budget_, levels_[index - 1].layer,
                                       lower_end, table_.get(), decoder));
    // Only a stripe that has ended is known to go on with zeros.
    if (stripe.end == StripeEnd::kCutShort && decoder.overran()) break;
    const Bytes pixels = layer.AcceptRow();
    SLUICE_CO_RETURN_IF_ERROR(index == header_->top_layer
                                  ? writer_.Write(pixels)
                                  : budget_.ChargeWork(RowWork(layer.width())));
  }
  co_return Ok();
}

uint32_t JbigPicture::StripeEndRow(uint32_t index, uint32_t layer) const {
  const CheckedSize end = CheckedSize(header_->StripeRows(layer)) *
                          (levels_[index].stripes_done + 1);
  return static_cast<uint32_t>(
      std::min<uint64_t>(end.value(), header_->SizeInLayer(height_, layer)));
}

Task<Status> JbigPicture::WriteEnlargedRows() {
  const uint32_t top = header_->top_layer;
  JbigLayer& layer = levels_[top].layer;
  for (uint32_t steps = 1; steps <= top; ++steps) {
    const JbigLayer& source = levels_[top - steps].layer;
    const auto end = static_cast<uint32_t>(
        std::min<uint64_t>(uint64_t{source.row_count()} << steps, height_));
    if (end <= layer.row_count()) continue;
    SLUICE_CO_RETURN_IF_ERROR(
        writer_.MarkDamaged(layer.row_count(), end - layer.row_count()));
    while (layer.row_count() < end) {
      co_await pacer().Checkpoint();
      SLUICE_CO_RETURN_IF_ERROR(layer.Enlarge(budget_, source, steps));
      SLUICE_CO_RETURN_IF_ERROR(writer_.Write(layer.AcceptRow()));
    }
  }
  co_return Ok();
}

}  // namespace sluice::bilevel
