// A string ends with one zero byte in every character set. In ISO 10646 that is
// not enough to find its end: the standard names no encoding form, and two-byte
// text is full of zeros. So such a string is measured both ways,
//
//   as UTF-8, up to the first zero:          41 42 43|00
//   as UTF-16, up to a zero that starts a
//   unit and has no more text after it:      00 41 00 42|00
//
// and ChooseForm weighs the two.

#include "decoder/container/spiff/string_field.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "decoder/base/memory.h"
#include "decoder/container/spiff/charset_tables.h"
#include "decoder/container/spiff/entry_message.h"
#include "decoder/container/spiff/indirect_store.h"
#include "decoder/metadata/fields.h"
#include "decoder/metadata/text.h"

namespace sluice::spiff {
namespace {

constexpr EntryMessage kUnterminated("has text with no final zero");
constexpr EntryMessage kOutsideCharset("has bytes outside its character set");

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

// These two return all of `bytes` if there is no terminator.

Bytes NarrowText(Bytes bytes) {
  return bytes.first(std::ranges::find(bytes, 0) - bytes.begin());
}

Bytes WideText(Bytes bytes) {
  for (size_t i = 0; i < bytes.size(); i += 2) {
    if (bytes[i] == 0 && (i + 1 == bytes.size() || bytes[i + 1] == 0))
      return bytes.first(i);
  }
  return bytes;
}

// What follows the string's room must not pass for the rest of a unit.
Bytes WideTextInRoom(Bytes bytes, uint64_t room) {
  if (room >= bytes.size()) return WideText(bytes);
  const Bytes text = WideText(bytes.first(static_cast<size_t>(room)));
  return text.size() < room ? text : WideText(bytes);
}

// Whether only a terminator and padding follow `text` in the room. One more
// zero is let through, for writers that end two-byte text with two.
bool FillsRoom(Bytes text, Bytes bytes, uint64_t room) {
  if (room > bytes.size() || text.size() >= room) return false;
  const Bytes rest =
      bytes.first(static_cast<size_t>(room)).subspan(text.size());
  return rest.size() <= kAlignment + 1 && IsAllZero(rest);
}

bool IsUnusualControl(uint8_t byte) {
  return byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r';
}

enum class Form : uint8_t { kBytes, kUtf16 };

Form ChooseForm(Bytes narrow, Bytes wide, bool wide_fills_room) {
  const bool goes_on = wide.size() > narrow.size() + 1;
  if (goes_on && (wide_fills_room || narrow.empty())) return Form::kUtf16;
  if (!IsUtf8(narrow)) return Form::kUtf16;
  // Two-byte Greek or Cyrillic can look like ASCII among control codes, but
  // never like UTF-8's longer sequences.
  const bool ascii =
      std::ranges::all_of(narrow, [](uint8_t byte) { return byte < 0x80; });
  return ascii && std::ranges::any_of(narrow, IsUnusualControl) ? Form::kUtf16
                                                                : Form::kBytes;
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
  const Bytes all = bytes.rest();
  const bool unicode = field.charset == kIso10646Charset;
  const Bytes narrow = NarrowText(all);
  const Bytes wide = unicode ? WideTextInRoom(all, field.room) : Bytes();
  // Many entries can point at one long string.
  constexpr uint64_t kWorkPerByte = 12;
  SLUICE_RETURN_IF_ERROR(context.budget().ChargeWork(
      CheckedSize(std::max(narrow.size(), wide.size())) * kWorkPerByte));

  const Form form =
      unicode ? ChooseForm(narrow, wide, FillsRoom(wide, all, field.room))
              : Form::kBytes;
  const Bytes stored =
      bytes.Take((form == Form::kUtf16 ? wide : narrow).size());
  const bool terminated = !bytes.TakeUpTo(1).empty();
  Utf8Writer out;
  SLUICE_RETURN_IF_ERROR(out.Init(context.budget(), stored.size()));
  if (form == Form::kUtf16) {
    FromUtf16(stored, out);
  } else {
    FromBytes(field.charset, stored, out);
  }
  SLUICE_RETURN_IF_ERROR(Fields(context, KindOf(field.tag).group, field.index)
                             .Word("text", out.text())
                             .status());
  if (terminated && !out.faulty()) return Ok();
  return context.Deviation(Code::kSpiffString, offset,
                           {terminated ? kOutsideCharset.For(field.tag)
                                       : kUnterminated.For(field.tag)});
}

}  // namespace sluice::spiff
