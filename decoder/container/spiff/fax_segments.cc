#include "decoder/container/spiff/fax_segments.h"

#include <array>
#include <cstddef>
#include <span>
#include <string_view>

#include "decoder/metadata/fields.h"
#include "decoder/syntax/jpeg_markers.h"

namespace sluice::spiff {
namespace {

// The byte after the identifier.
constexpr uint8_t kGamutOption = 1;
constexpr uint8_t kIlluminantOption = 2;

constexpr std::string_view kGroup = "color_fax";

Status ReportGamut(Context& context, const LabEncoding& encoding) {
  constexpr std::array kOffsets = {"l_offset", "a_offset", "b_offset"};
  constexpr std::array kRanges = {"l_range", "a_range", "b_range"};
  Fields fields(context, kGroup);
  for (size_t c = 0; c < kOffsets.size(); ++c) {
    fields.Integer(kOffsets[c], encoding.offset[c])
        .Integer(kRanges[c], encoding.range[c]);
  }
  return fields.status();
}

Status ReportIlluminant(Context& context, ByteReader code) {
  Fields fields(context, kGroup);
  if (code.Consume("CT")) {
    return fields.Integer("color_temperature", code.U16()).status();
  }
  while (!code.empty() && code.rest().front() == 0) code.Skip(1);
  return fields.Text("illuminant", code.rest()).status();
}

}  // namespace

Status FaxSegments::Read(const Segment& marker) {
  ByteReader data(marker.payload, marker.offset + jpeg::kSegmentHeaderSize);
  if (marker.tag != jpeg::kApp1 ||
      !(data.Consume("G3FAX") || data.Consume("G4FAX"))) {
    return Ok();
  }
  const uint8_t option = data.U8();
  if (option != kGamutOption && option != kIlluminantOption) return Ok();
  if (closed_) return context_.Note(Code::kLateMetadata, marker.offset);
  return option == kGamutOption ? ReadGamut(marker.offset, data)
                                : ReadIlluminant(marker.offset, data);
}

Status FaxSegments::ReadGamut(uint64_t offset, ByteReader data) {
  if (has_gamut_) return Ignore(offset, "a second fax gamut is ignored");
  LabEncoding read = encoding_;
  bool positive = true;
  for (size_t c = 0; c < read.range.size(); ++c) {
    read.offset[c] = static_cast<int16_t>(data.U16());
    read.range[c] = static_cast<int16_t>(data.U16());
    // A gray fax has no use for the numbers of a* and b*.
    positive = positive && (read.range[c] > 0 || c >= components_);
  }
  if (!data.ok()) {
    return Ignore(offset, "the fax gamut is cut short, and is ignored");
  }
  if (!positive) {
    return Ignore(offset, "the fax gamut has an empty range, and is ignored");
  }
  has_gamut_ = true;
  encoding_ = read;
  return reports_fields_ ? ReportGamut(context_, encoding_) : Ok();
}

Status FaxSegments::ReadIlluminant(uint64_t offset, ByteReader data) {
  if (has_illuminant_) {
    return Ignore(offset, "a second fax illuminant is ignored");
  }
  const ByteReader code = data.Split(encoding_.illuminant.size());
  if (!code.ok()) {
    return Ignore(offset, "the fax illuminant is cut short, and is ignored");
  }
  has_illuminant_ = true;
  CopyTo(code.rest(), std::span<uint8_t>(encoding_.illuminant));
  if (reports_fields_) SLUICE_RETURN_IF_ERROR(ReportIlluminant(context_, code));
  if (encoding_.illuminant == LabEncoding().illuminant) return Ok();
  return context_.Note(
      Code::kSpiffFaxColor, offset,
      {"the fax's own illuminant is not applied: its colours are read as D50"});
}

Status FaxSegments::Ignore(uint64_t offset, const char* text) {
  return context_.Deviation(Code::kSpiffFaxSegment, offset, {text});
}

}  // namespace sluice::spiff
