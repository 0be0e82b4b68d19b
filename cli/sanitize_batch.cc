#include "cli/sanitize_batch.h"

#include <fcntl.h>

#include <map>
#include <set>
#include <utility>

#include "cli/batch_plan.h"
#include "cli/progress_bar.h"
#include "cli/sanitize_task.h"
#include "cli/system/paths.h"

namespace sluice::cli {
namespace {

std::string_view ExtensionFor(const OutputFile& output) {
  std::string signature;
  return !ReadAt(output.descriptor(), 0, 4, signature) && signature == "\x89PNG"
             ? ".png"
             : ".jpg";
}

bool HasSameContents(const OutputFile& output, const std::string& path) {
  constexpr size_t kStep = size_t{1} << 16;
  const File existing(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string ours;
  std::string theirs;
  for (uint64_t at = 0; existing.is_open(); at += kStep) {
    if (ReadAt(output.descriptor(), at, kStep, ours) ||
        ReadAt(existing.descriptor(), at, kStep, theirs) || ours != theirs) {
      return false;
    }
    if (ours.size() < kStep) return true;
  }
  return false;
}

class Batch {
 public:
  Batch(const Arguments& arguments, BatchPlan plan)
      : arguments_(arguments),
        items_(std::move(plan.items)),
        report_path_(arguments.report.empty() ? "-" : arguments.report),
        bar_(items_.size()) {
    for (const BatchItem& item : items_) {
      Protect(FileIdentity::OfInput(item.path), "an input");
    }
    for (const std::string& path : plan.spared) {
      const std::optional<FileIdentity> file = FileIdentity::Of(path);
      if (file) spared_.insert(file);
      Protect(file, "a file in an input folder");
    }
  }

  ExitCode Run() {
    if (auto failure = OpenReport()) return Complain("sluice", *failure);
    for (const BatchItem& item : items_) {
      while (running_.size() >= arguments_.jobs) AwaitOne();
      if (report_error_) break;
      Begin(item);
    }
    while (!running_.empty()) AwaitOne();
    if (!report_error_) report_error_ = report_.Commit();
    return report_error_
               ? Complain("sluice", WriteFailure(report_path_, report_error_))
               : code_;
  }

 private:
  struct Running {
    SanitizeTask task;
    std::string stem;
  };

  void Protect(const std::optional<FileIdentity>& file, std::string_view what) {
    if (file) protected_.emplace(*file, what);
  }

  std::optional<report::Failure> CheckFree(const std::string& path) const {
    const std::optional<FileIdentity> file = FileIdentity::Of(path);
    const auto found = file ? protected_.find(*file) : protected_.end();
    if (found == protected_.end()) return std::nullopt;
    return OverwriteFailure(path, found->second);
  }

  std::optional<report::Failure> OpenReport() {
    if (auto error = report_.Open(report_path_)) {
      return WriteFailure(report_path_, error);
    }
    for (const auto& [file, what] : protected_) {
      if (report_.Overwrites(file)) return OverwriteFailure(report_path_, what);
    }
    return std::nullopt;
  }

  void Begin(const BatchItem& item) {
    SanitizeTask task(item.path, arguments_.out_dir);
    if (item.failure) {
      task.Fail(*item.failure);
    } else if (auto error = task.input().Open(item.path)) {
      task.Fail(IoFailure("open", error));
    } else if (auto stage_error = task.output().Stage(arguments_.out_dir)) {
      task.Fail(WriteFailure(arguments_.out_dir, stage_error));
    } else if (task.Start(arguments_, bar_.eraser())) {
      const pid_t worker = task.worker();
      running_.emplace(worker, Running{std::move(task), item.stem});
      return;
    }
    Record(task, "");
  }

  // The bar shows only here, where the time passes.
  void AwaitOne() {
    bar_.Draw(done_, failed_);
    const WorkerEnd end = AwaitWorker(-1);
    bar_.Erase();
    // An unknown child was inherited from the program that ran this one.
    const auto found =
        end.worker < 0 ? running_.begin() : running_.find(end.worker);
    if (found == running_.end()) return;
    auto& [task, stem] = found->second;
    task.End(end);
    const std::string path =
        JoinPath(arguments_.out_dir, stem).append(ExtensionFor(task.output()));
    if (HasOutput(task.code())) {
      if (auto failure = Commit(task.output(), path)) task.Fail(*failure);
    }
    Record(task, path);
    running_.erase(found);
  }

  // Names are distinct, but links and file systems that ignore case can still
  // make two of them one file.
  std::optional<report::Failure> Commit(const OutputFile& output,
                                        const std::string& path) {
    // A second run finds its own outputs among the spared files.
    if (spared_.contains(FileIdentity::Of(path)) &&
        HasSameContents(output, path)) {
      return std::nullopt;
    }
    if (auto failure = CheckFree(path)) return failure;
    if (report_.Targets(path)) return OverwriteFailure(path, "the report");
    std::error_code error = MakeFolder(FolderOf(path));
    if (!error) error = output.CommitAs(path);
    if (error) return WriteFailure(path, error);
    Protect(FileIdentity::Of(path), "another output");
    return std::nullopt;
  }

  void Record(const SanitizeTask& task, std::string_view output_path) {
    code_ = Worse(code_, task.code());
    ++done_;
    if (!HasOutput(task.code())) ++failed_;
    if (report_error_) return;
    report_error_ = WriteAll(report_.descriptor(), task.JsonLine(output_path));
  }

  const Arguments& arguments_;
  std::vector<BatchItem> items_;
  std::map<FileIdentity, std::string_view> protected_;
  std::set<std::optional<FileIdentity>> spared_;
  std::map<pid_t, Running> running_;

  std::string report_path_;
  OutputFile report_;
  std::error_code report_error_;

  ProgressBar bar_;
  size_t done_ = 0;
  size_t failed_ = 0;
  ExitCode code_ = ExitCode::kSuccess;
};

}  // namespace

ExitCode SanitizeBatch(const Arguments& arguments) {
  if (auto error = MakeFolder(arguments.out_dir)) {
    return Complain("sluice", WriteFailure(arguments.out_dir, error));
  }
  return Batch(arguments, PlanBatch(arguments.inputs, arguments.out_dir)).Run();
}

}  // namespace sluice::cli
