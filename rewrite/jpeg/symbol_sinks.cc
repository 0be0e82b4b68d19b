#include "rewrite/jpeg/symbol_sinks.h"

#include <algorithm>
#include <string_view>

namespace sluice::rewrite {

HuffmanDefinitions SymbolCounter::OptimalTables() const {
  HuffmanDefinitions tables;
  std::ranges::transform(counts_, tables.begin(), OptimalTable);
  return tables;
}

SymbolWriter::SymbolWriter(const HuffmanDefinitions& tables, ByteWriter& out)
    : out_(&out) {
  std::ranges::transform(tables, codes_.begin(), AssignCodes);
}

void SymbolWriter::Finish() {
  const auto spare = static_cast<uint32_t>((8 - position_.bit_count % 8) % 8);
  PutBits({(1U << spare) - 1, spare});
  Drain();
}

// The bits of an unfinished byte stay in `recent_bits`.
void SymbolWriter::Drain() {
  std::string_view rest =
      AsText(std::span(buffer_).first(position_.bit_count / 8));
  for (size_t at = rest.find('\xFF'); at != std::string_view::npos;
       at = rest.find('\xFF')) {
    out_->Text(rest.substr(0, at));
    out_->U16(0xFF00);
    rest.remove_prefix(at + 1);
  }
  out_->Text(rest);
  position_.bit_count %= 8;
}

}  // namespace sluice::rewrite
