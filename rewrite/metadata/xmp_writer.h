// Writes an XMP packet (ISO 16684-1) of fixed words and of numbers.

#ifndef REWRITE_METADATA_XMP_WRITER_H_
#define REWRITE_METADATA_XMP_WRITER_H_

#include <cstdint>
#include <initializer_list>
#include <string_view>

#include "rewrite/io/byte_writer.h"

namespace sluice::rewrite {

// Nothing is escaped, so no text may come from a file. All namespaces and
// attributes must come before the first markup.
class XmpWriter {
 public:
  // Nothing is written unless something is added.
  explicit XmpWriter(ByteWriter& out) : out_(&out) {}

  // Binds `prefix`, which the attributes that follow then have.
  void UseNamespace(std::string_view prefix, std::string_view uri);
  void Attribute(std::string_view name, std::string_view word);
  void Attribute(std::string_view name, double number);

  // These write the content of the description.
  XmpWriter& Markup(std::initializer_list<std::string_view> parts);
  // Writes up to nine decimals of a number that is below 2^32 in size.
  XmpWriter& Number(double number);

  void Finish();

 private:
  enum class Phase : uint8_t { kEmpty, kAttributes, kContent };

  void Put(std::initializer_list<std::string_view> parts);

  ByteWriter* out_;
  Phase phase_ = Phase::kEmpty;
  std::string_view prefix_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_METADATA_XMP_WRITER_H_
