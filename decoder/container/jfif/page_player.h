// Decodes a later page of a JPEG file, or with Options::all_pages each in turn.
//
// PageList reads every byte and says where pages start. A wanted page gets a
// PictureParser of its own, which is fed until the picture ends or the next one
// starts, and is then dropped. So memory does not grow with the stream, and a
// fault in one frame cannot reach the next.

#ifndef DECODER_CONTAINER_JFIF_PAGE_PLAYER_H_
#define DECODER_CONTAINER_JFIF_PAGE_PLAYER_H_

#include <cstdint>

#include "decoder/base/push_parser.h"
#include "decoder/container/jfif/page_list.h"
#include "decoder/container/jfif/picture_parser.h"

namespace sluice::jfif {

class PagePlayer final : public PushParser {
 public:
  explicit PagePlayer(Context& context) : context_(context), pages_(context) {}

  Pacer& pacer() { return context_.pacer(); }

  Task<Status> Push(ByteReader input) override;
  Task<Status> Finish(uint64_t end_offset) override;
  Task<Status> DrawPreview() override;

 private:
  Task<Status> BeginPicture();
  Status OpenPicture();
  Task<Status> FinishPicture(uint64_t input_end, uint64_t picture_end);
  // Takes the outcome of a call to the picture, which had input up to `offset`.
  Status Conclude(const Status& status, uint64_t offset);

  // The offset of the first byte that would be over the input limit.
  uint64_t InputLimitOffset() const;
  Status RefuseInput(uint64_t offset);

  Context& context_;
  PageList pages_;
  Owned<PictureParser> picture_;
  uint32_t page_ = 0;
  uint64_t picture_offset_ = 0;
  bool any_decoded_ = false;
  Status first_failure_;
};

}  // namespace sluice::jfif

#endif  // DECODER_CONTAINER_JFIF_PAGE_PLAYER_H_
