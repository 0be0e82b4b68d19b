#include "decoder/container/spiff/string_field.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/container/spiff/charset_tables.h"
#include "decoder/metadata/fields.h"
#include "decoder/metadata/text.h"

namespace sluice::spiff {
namespace {

class Utf8Writer {
 public:
  // No stored byte grows to more than three.
  Status Init(Budget& budget, size_t stored_size) {
    return text_.AllocateUninitialized(
        budget, CheckedSize(stored_size) * 3 + kMaxUtf8Length);
  }

  void Put(char32_t point) {
    size_ += EncodeUtf8(point, text_.span().subspan(size_));
  }
  void PutFault() {
    faulty_ = true;
    Put(kUnassigned);
  }
  void PutAll(Bytes utf8) {
    CopyTo(utf8, AsWritableBytes(text_.span()).subspan(size_));
    size_ += utf8.size();
  }

  bool faulty() const { return faulty_; }
  std::string_view text() const {
    return AsText(AsBytes(text_.span().first(size_)));
  }

 private:
  Buffer<char> text_;
  size_t size_ = 0;
  bool faulty_ = false;
};

// The bytes before the first `unit` zeros that start at a multiple of `unit`.
Bytes BeforeTerminator(Bytes bytes, size_t unit) {
  size_t size = 0;
  while (bytes.size() - size >= unit) {
    if (bytes[size] == 0 && bytes[size + unit - 1] == 0)
      return bytes.first(size);
    size += unit;
  }
  return bytes;
}

// The standard names no encoding form of ISO 10646. Two-byte text gives itself
// away by bytes that are not UTF-8, by control codes, or by going on past a
// zero.
bool ReadsAsUtf8(Bytes bytes, bool direct) {
  const Bytes text = BeforeTerminator(bytes, 1);
  const bool goes_on =
      bytes.size() > text.size() + 1 && bytes[text.size() + 1] != 0;
  if (goes_on && (direct || text.empty())) return false;
  return IsUtf8(text) && std::ranges::none_of(text, [](uint8_t byte) {
           return byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r';
         });
}

void FromUtf16(Bytes bytes, Utf8Writer& out) {
  ByteReader units(bytes, 0);
  if (!units.Consume("\xFE\xFF") && units.Consume("\xFF\xFE")) {
    units.set_order(ByteOrder::kLittleEndian);
  }
  while (!units.empty()) {
    const char32_t unit = units.U16();
    const char32_t next = ByteReader(units).U16();
    if ((unit & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
      units.Skip(2);
      out.Put(0x10000 + ((unit & 0x3FF) << 10 | (next & 0x3FF)));
    } else if (!units.ok() || (unit & 0xF800) == 0xD800) {
      out.PutFault();
    } else {
      out.Put(unit);
    }
  }
}

void FromTable(uint8_t byte, std::u16string_view upper, Utf8Writer& out) {
  const char32_t point =
      byte < kFirstUpperByte ? byte : upper[byte - kFirstUpperByte];
  if (point == kUnassigned) {
    out.PutFault();
  } else {
    out.Put(point);
  }
}

void FromT51(Bytes bytes, Utf8Writer& out) {
  for (size_t i = 0; i < bytes.size(); ++i) {
    const auto mark =
        std::ranges::find(kT51Diacritics, bytes[i], &Diacritic::byte);
    const uint8_t base = i + 1 < bytes.size() ? bytes[i + 1] : 0;
    if (mark == kT51Diacritics.end() || base < ' ' || base > '~') {
      FromTable(bytes[i], kT51, out);
      continue;
    }
    ++i;
    const size_t known = mark->bases.find(static_cast<char>(base));
    if (known != std::string_view::npos) {
      out.Put(mark->composed[known]);
    } else {
      out.Put(base);
      out.Put(mark->combining);
    }
  }
}

void FromBytes(uint8_t charset, Bytes bytes, Utf8Writer& out) {
  if (charset == kIso10646Charset) {
    ByteReader utf8(bytes, 0);
    utf8.Consume("\xEF\xBB\xBF");
    out.PutAll(utf8.rest());
  } else if (charset == kT51Charset) {
    FromT51(bytes, out);
  } else {
    const size_t part = CharsetName(charset).empty() ? 1 : charset;
    for (const uint8_t byte : bytes) FromTable(byte, kIso8859[part], out);
  }
}

}  // namespace

std::string_view CharsetName(uint8_t charset) {
  constexpr std::array<std::string_view, kIso8859.size()> kParts = {
      "",           "ISO 8859-1",  "ISO 8859-2",  "ISO 8859-3",
      "ISO 8859-4", "ISO 8859-5",  "ISO 8859-6",  "ISO 8859-7",
      "ISO 8859-8", "ISO 8859-9",  "ISO 8859-10", "ISO 8859-11",
      "",           "ISO 8859-13", "ISO 8859-14", "ISO 8859-15",
      "ISO 8859-16"};
  if (charset == kT51Charset) return "T.51";
  if (charset == kIso10646Charset) return "ISO 10646";
  return charset < kParts.size() ? kParts[charset] : "";
}

Status ReadString(Context& context, const StringField& field,
                  ByteReader& bytes) {
  const uint64_t offset = bytes.offset();
  const bool wide = field.charset == kIso10646Charset &&
                    !ReadsAsUtf8(bytes.rest(), field.direct);
  const size_t unit = wide ? 2 : 1;
  const Bytes stored = bytes.Take(BeforeTerminator(bytes.rest(), unit).size());
  const bool terminated = !bytes.TakeUpTo(unit).empty();

  // Many entries can point at one long string.
  constexpr uint64_t kWorkPerByte = 12;
  SLUICE_RETURN_IF_ERROR(
      context.budget().ChargeWork(CheckedSize(stored.size()) * kWorkPerByte));
  Utf8Writer out;
  SLUICE_RETURN_IF_ERROR(out.Init(context.budget(), stored.size()));
  if (wide) {
    FromUtf16(stored, out);
  } else {
    FromBytes(field.charset, stored, out);
  }
  SLUICE_RETURN_IF_ERROR(Fields(context, field.group, field.index)
                             .Word("text", out.text())
                             .status());
  if (terminated && !out.faulty()) return Ok();
  return context.Deviation(
      Code::kSpiffString, offset,
      {terminated ? "a SPIFF string has bytes outside its character set"
                  : "a SPIFF string has no terminator"});
}

}  // namespace sluice::spiff
