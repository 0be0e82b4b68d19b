// Collects the text and the colour profile that a conversion carries over.

#ifndef REWRITE_CONVERT_CARRIED_METADATA_H_
#define REWRITE_CONVERT_CARRIED_METADATA_H_

#include "decoder/base/memory.h"
#include "rewrite/container/contents.h"
#include "rewrite/job/job.h"
#include "sluice/events.h"

namespace sluice::rewrite {

// Notes what it leaves behind, with Code::kNotCarriedOver.
class CarriedMetadata {
 public:
  explicit CarriedMetadata(Job& job) : job_(&job) {}

  Status Read(const Field& field);
  Status Read(const Metadata& metadata);

  Bytes profile() const { return profile_.span(); }
  std::span<const Text> texts() const { return texts_.span(); }

 private:
  Status AddText(TextRole role, Bytes utf8);

  Job* job_;
  Buffer<uint8_t> profile_;
  Vector<Text> texts_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_CARRIED_METADATA_H_
