// Feeds held input to a second decoder.

#ifndef REWRITE_CONVERT_DECODER_INPUT_H_
#define REWRITE_CONVERT_DECODER_INPUT_H_

#include "rewrite/io/byte_writer.h"
#include "rewrite/job/budgeted_decoder.h"

namespace sluice::rewrite {

class DecoderInput final : public ByteWriter {
 public:
  explicit DecoderInput(BudgetedDecoder& decoder) : decoder_(&decoder) {}

  // Ends the input, and returns the status of the whole decode.
  Status Finish() { return status().ok() ? decoder_->Finish() : status(); }

 private:
  Status Take(Bytes bytes) override {
    return decoder_->done() ? Ok() : decoder_->Push(bytes);
  }

  BudgetedDecoder* decoder_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_DECODER_INPUT_H_
