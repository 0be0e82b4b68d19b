// Which files a batch reads, and what their outputs are called.

#ifndef CLI_BATCH_PLAN_H_
#define CLI_BATCH_PLAN_H_

#include <optional>
#include <string>
#include <vector>

#include "report/findings.h"

namespace sluice::cli {

struct BatchItem {
  std::string path;
  // The output's path inside the output folder, without an extension.
  std::string stem;
  // Why it cannot be read, if that is known already.
  std::optional<report::Failure> failure = std::nullopt;
};

struct BatchPlan {
  std::vector<BatchItem> items;
  // What the output folder holds, if it lies inside an input folder. These may
  // be originals or earlier outputs, so they are neither sanitized nor changed.
  std::vector<std::string> spared;
};

// Expands folders, keeping the tree below each, and makes the stems distinct.
// The result does not depend on the order in which the files are then worked.
// `out_dir` is empty if nothing is written.
BatchPlan PlanBatch(const std::vector<std::string>& inputs,
                    const std::string& out_dir);

}  // namespace sluice::cli

#endif  // CLI_BATCH_PLAN_H_
