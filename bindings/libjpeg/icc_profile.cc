#include "bindings/libjpeg/icc_profile.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::libjpeg {

Step JoinIccProfile(Info& info, std::span<uint8_t>& profile) {
  using std::string_view_literals::operator""sv;
  // Pieces are numbered from 1, and each says how many there are.
  std::array<std::optional<Bytes>, 256> pieces = {};
  size_t found = 0;
  size_t declared = 0;
  size_t size = 0;
  bool consistent = true;
  for (const jpeg_marker_struct* saved = info.marker_list; saved != nullptr;
       saved = saved->next) {
    ByteReader payload(SpanOf(saved->data, saved->data_length), 0);
    if (saved->marker != jpeg::kApp2 || !payload.Consume("ICC_PROFILE\0"sv))
      continue;
    const uint8_t number = payload.U8();
    const uint8_t count = payload.U8();
    if (!payload.ok()) continue;
    if (found++ == 0) declared = count;
    consistent = consistent && count == declared && number >= 1 &&
                 number <= count && !pieces[number];
    pieces[number] = payload.rest();
    size += payload.size();
  }
  if (found == 0) return Step::kDone;
  if (!consistent || found != declared || size == 0) {
    Warn(info, JWRN_BOGUS_ICC);
    return Step::kDone;
  }

  void* block = std::malloc(size);
  if (block == nullptr) return Fail(info, JERR_OUT_OF_MEMORY, {0});
  std::span<uint8_t> rest = profile =
      SpanOf(static_cast<uint8_t*>(block), size);
  for (const std::optional<Bytes>& piece : pieces) {
    if (!piece) continue;
    CopyTo(*piece, rest);
    rest = rest.subspan(piece->size());
  }
  return Step::kDone;
}

}  // namespace sluice::libjpeg
