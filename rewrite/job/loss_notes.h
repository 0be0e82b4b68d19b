// Tells the user of what a rewritten file lacks, as far as the fields show it.

#ifndef REWRITE_JOB_LOSS_NOTES_H_
#define REWRITE_JOB_LOSS_NOTES_H_

#include "rewrite/job/job.h"
#include "sluice/events.h"
#include "sluice/image_info.h"

namespace sluice::rewrite {

// Each note is given once for a job, however many passes it has.
class LossNotes {
 public:
  explicit LossNotes(Job& job) : job_(&job) {}

  // Notes a gain map.
  Status Read(const Field& field);
  // Notes an Exif density that disagrees with `kept`.
  Status CheckDensity(const Density& kept);

 private:
  Job* job_;
  // The first that is given in full.
  Density exif_density_;
  uint64_t exif_offset_ = 0;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_JOB_LOSS_NOTES_H_
