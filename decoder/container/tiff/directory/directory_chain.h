// Follows the chain of directories, lists the pages and picks the one wanted.

#ifndef DECODER_CONTAINER_TIFF_DIRECTORY_DIRECTORY_CHAIN_H_
#define DECODER_CONTAINER_TIFF_DIRECTORY_DIRECTORY_CHAIN_H_

#include <cstdint>
#include <optional>

#include "decoder/base/context.h"
#include "decoder/base/push_parser.h"
#include "decoder/container/tiff/directory/directory.h"
#include "decoder/container/tiff/directory/held_bytes.h"

namespace sluice::tiff {

class DirectoryChain {
 public:
  DirectoryChain(Context& context, HeldBytes& held, const FileHeader& header)
      : context_(context),
        held_(held),
        header_(header),
        next_(header.first_directory),
        pointer_(header.size() - header.offset_size()) {}

  Pacer& pacer() { return context_.pacer(); }

  // Reads every directory that has arrived. Fails if the chain ends without the
  // requested page; once that is found, a broken chain is only a warning.
  Task<Status> Advance();

  const FileHeader& header() const { return header_; }

  // The requested page's directory, or null until it has arrived.
  const Ifd* page() const { return page_ ? &*page_ : nullptr; }

  // Whether that page only previews a picture that lies elsewhere in the file.
  bool page_is_preview() const { return page_is_preview_; }

  bool ended() const { return ended_; }
  // How many pages have been listed, and where the second one's directory is.
  uint64_t page_count() const { return pages_; }
  uint64_t second_page_offset() const { return second_page_offset_; }

  // No byte before this offset is needed for the next directory.
  uint64_t needed_from() const {
    return next_ == 0 ? CheckedSize::kOverflow : next_;
  }

 private:
  // Step reads and lists one directory; Read only parses it into `current_`.
  Result<Progress> Step();
  Result<Progress> Read();

  Status Parse(uint64_t entry_count);
  Status Visit(uint64_t offset);
  Status ListPage();
  Status Break(const Status& fault);
  Status End();

  Context& context_;
  HeldBytes& held_;
  FileHeader header_;
  // Zero once the chain has ended.
  uint64_t next_;
  // Where `next_` was read.
  uint64_t pointer_;
  // The offsets of the directories read so far, sorted, to find a loop.
  Vector<uint64_t> visited_;
  Buffer<uint8_t> bytes_;
  Ifd current_;
  std::optional<Ifd> page_;
  // The first directory, if it is an overview or a mask.
  std::optional<Ifd> stand_in_;
  uint64_t pages_ = 0;
  uint64_t second_page_offset_ = 0;
  bool raw_file_ = false;
  bool page_is_preview_ = false;
  bool ended_ = false;
};

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_DIRECTORY_DIRECTORY_CHAIN_H_
