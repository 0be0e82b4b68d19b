#include "decoder/metadata/icc_mender.h"

#include <algorithm>
#include <string_view>

#include "decoder/base/byte_reader.h"
#include "decoder/syntax/icc_layout.h"

namespace sluice {
namespace {

class Mender {
 public:
  explicit Mender(std::span<uint8_t> profile) : profile_(profile) {}

  MendedProfile Mend() {
    const uint64_t count = Word(icc::kHeaderSize);
    end_ = icc::kTagTableOffset + count * icc::kTagEntrySize;
    if (end_ > profile_.size()) return {};
    const uint64_t data_start = end_;
    for (uint64_t i = 0; i < count; ++i) MendTag(EntryOffset(i), data_start);
    result_.lost_tags = count - kept_tags_;
    if (result_.lost_tags != 0 && !DefinesColors()) return {};
    SetWord(icc::kHeaderSize, kept_tags_);

    const uint64_t size = std::clamp<uint64_t>(Word(0), end_, profile_.size());
    Correct(0, size, "the colour profile gives a wrong size for itself");
    MendIntent();
    result_.data = profile_.first(static_cast<size_t>(size));
    return result_;
  }

 private:
  static uint64_t EntryOffset(uint64_t index) {
    return icc::kTagTableOffset + index * icc::kTagEntrySize;
  }

  uint32_t Word(uint64_t offset) const {
    return ByteReader(profile_, 0).Slice(offset, 4).U32();
  }

  void SetWord(uint64_t offset, uint64_t value) {
    for (size_t i = 0; i < 4; ++i) {
      profile_[static_cast<size_t>(offset) + i] =
          static_cast<uint8_t>(value >> (24 - 8 * i));
    }
  }

  void Correct(uint64_t offset, uint64_t value, const char* fault) {
    if (Word(offset) == value) return;
    SetWord(offset, value);
    if (result_.fault == nullptr) result_.fault = fault;
  }

  // Moves a usable entry up, over those that were lost.
  void MendTag(uint64_t entry, uint64_t data_start) {
    constexpr uint64_t kMostPadding = 3;
    const uint64_t offset = Word(entry + 4);
    const uint64_t declared = Word(entry + 8);
    if (offset > profile_.size() || (declared != 0 && offset < data_start) ||
        offset + declared > profile_.size() + kMostPadding) {
      return;
    }
    const uint64_t size = std::min(declared, profile_.size() - offset);
    Correct(entry + 8, size, "the colour profile lacks its last padding");
    if (size >= 4) MendType(offset);
    end_ = std::max(end_, offset + size);
    CopyTo(ByteReader(profile_, 0).Slice(entry, icc::kTagEntrySize).rest(),
           profile_.subspan(static_cast<size_t>(EntryOffset(kept_tags_++))));
  }

  // Two widespread profile makers wrote these in place of "XYZ " and "curv".
  void MendType(uint64_t offset) {
    constexpr const char* kFault =
        "a tag of the colour profile has a wrong type signature";
    if (Word(offset) == 0x17A505B8) Correct(offset, 0x58595A20, kFault);
    if (Word(offset) == 0x9478EE00) Correct(offset, 0x63757276, kFault);
  }

  void MendIntent() {
    const uint32_t intent = Word(icc::kIntentOffset);
    if (intent <= icc::kLastIntent) return;
    const bool swapped = (intent & ~(icc::kLastIntent << 24)) == 0;
    Correct(icc::kIntentOffset, swapped ? intent >> 24 : 0,
            "the colour profile has no valid rendering intent");
  }

  bool Has(std::string_view name) const {
    for (uint64_t i = 0; i < kept_tags_; ++i) {
      if (ByteReader(profile_, 0).Slice(EntryOffset(i), 4).Consume(name))
        return true;
    }
    return false;
  }

  bool DefinesColors() const {
    return icc::DefinesColors(
        [this](std::string_view name) { return Has(name); });
  }

  std::span<uint8_t> profile_;
  MendedProfile result_;
  uint64_t kept_tags_ = 0;
  // Where the table and the tags that are kept end.
  uint64_t end_ = 0;
};

}  // namespace

MendedProfile MendIccProfile(std::span<uint8_t> profile) {
  return Mender(profile).Mend();
}

}  // namespace sluice
