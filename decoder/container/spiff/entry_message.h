// Messages that name the entry at fault. A Detail has room for no text but its
// own, so each message is spelled out for every kind of entry at compile time.

#ifndef DECODER_CONTAINER_SPIFF_ENTRY_MESSAGE_H_
#define DECODER_CONTAINER_SPIFF_ENTRY_MESSAGE_H_

#include <array>
#include <cstddef>
#include <string_view>

#include "decoder/container/spiff/entry_kinds.h"

namespace sluice::spiff {

template <size_t kFaultSize>
class EntryMessage {
 public:
  // `fault` continues a phrase such as "the SPIFF title entry ".
  constexpr explicit EntryMessage(const char (&fault)[kFaultSize]) {
    for (size_t kind = 0; kind < kEntryKinds.size(); ++kind) {
      size_t size = 0;
      const auto append = [&](std::string_view part) {
        for (const char c : part) texts_[kind][size++] = c;
      };
      append(kind == 0 ? "an unknown SPIFF" : "the SPIFF ");
      if (kind != 0) append(kEntryKinds[kind].name);
      append(" entry ");
      append({fault, kFaultSize});
    }
  }

  // The message must be static, since a Status keeps this pointer.
  const char* For(Tag tag) const { return texts_[KindIndex(tag)].data(); }

 private:
  static constexpr size_t kLongestSubject = 41;

  std::array<std::array<char, kLongestSubject + kFaultSize>, kEntryKinds.size()>
      texts_ = {};
};

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_ENTRY_MESSAGE_H_
