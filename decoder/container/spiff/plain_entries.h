// T.84 F.2.3.2: the entries that point nowhere.

#ifndef DECODER_CONTAINER_SPIFF_PLAIN_ENTRIES_H_
#define DECODER_CONTAINER_SPIFF_PLAIN_ENTRIES_H_

#include <cstdint>

#include "decoder/base/byte_reader.h"
#include "decoder/base/context.h"
#include "decoder/container/spiff/entry_kinds.h"
#include "decoder/container/spiff/image_header.h"
#include "decoder/metadata/fields.h"

namespace sluice::spiff {

struct Entry {
  Status BadValue(const char* text, uint64_t value = 0) const {
    return context.Deviation(Code::kSpiffEntryValue, offset, {text, value});
  }
  Fields fields() const {
    return {context, KindOf(tag).group, KindOf(tag).once ? -1 : index};
  }

  Context& context;
  Tag tag;
  uint64_t offset;
  // Among the entries of its kind.
  int32_t index;
  // The data has at least the kind's fixed size. A reader leaves the padding.
  ByteReader data;
};

Status ReadTransfer(Entry& entry, ImageHeader& picture);
Status ReadRegistration(Entry& entry, ImageHeader& picture);
Status ReadOrientation(Entry& entry, ImageHeader& picture);
Status ReadTimeStamp(Entry& entry);
Status ReadProtection(Entry& entry);
Status ReadSetReference(Entry& entry);
Status ReadUnknown(Entry& entry);

// The numbers before a contact's string.
Status ReadContactNumbers(Entry& entry);

}  // namespace sluice::spiff

#endif  // DECODER_CONTAINER_SPIFF_PLAIN_ENTRIES_H_
