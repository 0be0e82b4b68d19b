// Reports the fields of one group.

#ifndef DECODER_METADATA_FIELDS_H_
#define DECODER_METADATA_FIELDS_H_

#include <cstdint>
#include <string_view>

#include "decoder/base/context.h"
#include "decoder/metadata/text.h"

namespace sluice {

constexpr std::string_view DensityUnitName(DensityUnit unit) {
  switch (unit) {
    case DensityUnit::kAspectRatio:
      return "none";
    case DensityUnit::kPerInch:
      return "inch";
    case DensityUnit::kPerCentimeter:
      return "centimeter";
    case DensityUnit::kUnknown:
      break;
  }
  return "unknown";
}

// The first failure latches, so a caller reports a whole group and checks once.
class Fields {
 public:
  Fields(Context& context, std::string_view group, int32_t index = -1)
      : context_(context), field_{.group = group, .index = index} {}

  Fields& Integer(std::string_view name, uint64_t value) {
    return Add(name, static_cast<int64_t>(value));
  }
  Fields& Real(std::string_view name, double value) { return Add(name, value); }
  Fields& Flag(std::string_view name, bool value) { return Add(name, value); }

  // `value` must be valid UTF-8.
  Fields& Word(std::string_view name, std::string_view value) {
    return Add(name, value);
  }

  // Bytes from the file, in no declared character set.
  Fields& Text(std::string_view name, Bytes raw) {
    field_.name = name;
    if (status_.ok()) status_ = EmitText(context_, field_, raw);
    return *this;
  }

  Status status() const { return status_; }

 private:
  template <typename Value>
  Fields& Add(std::string_view name, Value value) {
    field_.name = name;
    field_.value = value;
    if (status_.ok()) status_ = context_.Emit(field_);
    return *this;
  }

  Context& context_;
  Field field_;
  Status status_;
};

}  // namespace sluice

#endif  // DECODER_METADATA_FIELDS_H_
