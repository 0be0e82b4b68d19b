#include "cli/batch_plan.h"

#include <sys/stat.h>

#include <map>

#include "absl/strings/str_cat.h"
#include "cli/outcome.h"
#include "cli/system/paths.h"

namespace sluice::cli {
namespace {

// Links are not followed: in a folder of uploads they could lead anywhere.
void AddFolder(const std::string& folder, const std::string& below,
               const std::string& out_dir, BatchPlan& plan) {
  std::vector<BatchItem>& items = plan.items;
  std::vector<std::string> names;
  if (auto error = ListFolder(folder, names)) {
    items.push_back({folder, "", IoFailure("list", error)});
  }
  for (const std::string& name : names) {
    const std::string path = JoinPath(folder, name);
    struct stat status = {};
    // If this fails, so will opening it, with the reason.
    if (lstat(path.c_str(), &status) != 0 || S_ISREG(status.st_mode)) {
      items.push_back({path, JoinPath(below, WithoutExtension(name))});
    } else if (!S_ISDIR(status.st_mode)) {
      items.push_back(
          {path, "",
           report::Failure{.code = "io-error",
                           .message = "skipped: not a regular file"}});
    } else if (!out_dir.empty() && SameFolder(path, out_dir)) {
      BatchPlan inside;
      AddFolder(path, "", out_dir, inside);
      for (const BatchItem& item : inside.items)
        plan.spared.push_back(item.path);
    } else {
      AddFolder(path, JoinPath(below, name), out_dir, plan);
    }
  }
}

bool IsNamedJpeg(const BatchItem& item) {
  const std::string extension = ExtensionOf(item.path);
  return extension == "jpg" || extension == "jpeg";
}

// A photo keeps its name in preference to a sidecar file, and every file in
// preference to a numbered one.
void MakeStemsDistinct(std::vector<BatchItem>& items) {
  // For each stem that is taken, the last number tried after it.
  std::map<std::string, uint64_t> taken;
  std::vector<BatchItem*> clashing;
  for (const bool jpeg : {true, false}) {
    for (BatchItem& item : items) {
      if (item.failure || IsNamedJpeg(item) != jpeg) continue;
      if (!taken.emplace(item.stem, 1).second) clashing.push_back(&item);
    }
  }
  for (BatchItem* item : clashing) {
    const std::string stem = item->stem;
    do {
      item->stem = absl::StrCat(stem, "-", ++taken[stem]);
    } while (!taken.emplace(item->stem, 1).second);
  }
}

}  // namespace

BatchPlan PlanBatch(const std::vector<std::string>& inputs,
                    const std::string& out_dir) {
  BatchPlan plan;
  std::vector<BatchItem>& items = plan.items;
  for (const std::string& path : inputs) {
    struct stat status = {};
    if (path == "-") {
      items.push_back({path, "stdin"});
    } else if (stat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode)) {
      AddFolder(path, "", out_dir, plan);
    } else {
      items.push_back({path, WithoutExtension(NameOf(path))});
    }
  }
  MakeStemsDistinct(items);
  return plan;
}

}  // namespace sluice::cli
