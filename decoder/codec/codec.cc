#include "decoder/codec/codec.h"

#include <algorithm>

namespace sluice {

Result<Owned<Codec>> OpenCodec(Context& context, CodecId id,
                               CodecClient& client, uint64_t offset) {
  const auto entry = std::ranges::find(kLinkedCodecs, id, &CodecEntry::id);
  if (entry == kLinkedCodecs.end()) {
    return Unsupported(Code::kFeatureDisabled, offset,
                       {"this build leaves out the file's compression"});
  }
  if (const std::optional<Feature> feature = entry->feature)
    SLUICE_RETURN_IF_ERROR(context.Require(*feature, offset));
  return entry->make(context, client);
}

}  // namespace sluice
