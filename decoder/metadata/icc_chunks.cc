#include "decoder/metadata/icc_chunks.h"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "decoder/metadata/icc_profile.h"

namespace sluice {

Status IccChunks::Add(Context& context, ByteReader payload) {
  Chunk chunk;
  chunk.number = payload.U8();
  chunk.declared_count = payload.U8();
  chunk.offset = payload.offset();
  if (!payload.ok()) {
    return context.Deviation(Code::kIccChunks, chunk.offset,
                             {"a chunk of the colour profile has no number"});
  }
  if (numbers_seen_[chunk.number]) {
    return context.Deviation(
        Code::kIccChunks, chunk.offset,
        {"chunk {} of the colour profile comes again, and is ignored",
         chunk.number});
  }
  numbers_seen_[chunk.number] = true;
  Budget& budget = context.budget();
  SLUICE_RETURN_IF_ERROR(budget.ChargeMetadata(payload.size()));
  SLUICE_RETURN_IF_ERROR(
      chunk.data.AllocateUninitialized(budget, payload.size()));
  CopyTo(payload.rest(), chunk.data.span());
  return chunks_.PushBack(budget, std::move(chunk));
}

Status IccChunks::Report(Context& context, ColorSpace color_space) {
  if (chunks_.empty()) return Ok();
  Vector<Chunk> chunks = std::move(chunks_);
  std::sort(chunks.begin(), chunks.end(),
            [](const Chunk& a, const Chunk& b) { return a.number < b.number; });
  const uint64_t offset = chunks[0].offset;
  if (size_t{chunks.back().number} - chunks[0].number >= chunks.size()) {
    return context.Deviation(
        Code::kIccChunks, offset,
        {"a chunk of the colour profile is missing; the profile is dropped"});
  }
  // Some writers count from zero or give a wrong total. With no hole in the
  // numbers, the size in the profile's own header tells whether it is whole.
  const bool counted = std::ranges::all_of(chunks, [&](const Chunk& chunk) {
    return chunk.declared_count == chunks.size();
  });
  if (!counted || chunks[0].number != 1) {
    SLUICE_RETURN_IF_ERROR(context.Deviation(Code::kIccChunks, offset));
  }

  CheckedSize size = 0;
  for (const Chunk& chunk : chunks) size += chunk.data.size();
  Vector<uint8_t> profile;
  SLUICE_RETURN_IF_ERROR(profile.Reserve(context.budget(), size));
  for (const Chunk& chunk : chunks) {
    SLUICE_RETURN_IF_ERROR(profile.Append(context.budget(), chunk.data.span()));
  }
  return ReportIccProfile(context, {profile.span(), offset}, color_space,
                          &delivered_);
}

}  // namespace sluice
