#include <poll.h>
#include <unistd.h>

#include <algorithm>

#include "cli/commands.h"
#include "cli/job.h"
#include "cli/report/text.h"
#include "sluice/decoder.h"

namespace sluice::cli {
namespace {

// Each page and thumbnail takes a pass over the file, under the usual limits.
// Unless --max-work is given, the passes together may take this many steps.
constexpr uint64_t kWorkForAllPasses = uint64_t{1} << 32;
constexpr uint64_t kWorkForAllPassesPerByte = 512;

// One pass over the file.
struct ValidationSink final : Sink {
  Flow OnHeader(const ImageInfo& /*info*/, Request& request) override {
    request.want = Want::kValidation;
    return Flow::kContinue;
  }
  Flow OnThumbnail(const ThumbnailInfo& thumbnail) override {
    thumbnails = std::max(thumbnails, thumbnail.index + 1);
    return Flow::kContinue;
  }
  Flow OnPage(const PageInfo& page) override {
    pages = std::max(pages, page.index + 1);
    return Flow::kContinue;
  }
  Flow OnWarning(const Warning& warning) override {
    findings.Add(warning);
    return Flow::kContinue;
  }

  report::Findings findings;
  uint32_t thumbnails = 0;
  uint32_t pages = 0;
};

class FileCheck {
 public:
  FileCheck(const Arguments& arguments, Input& input)
      : arguments_(arguments), input_(input) {}

  report::Findings Run() {
    const ValidationSink first = Pass(arguments_.decoder);
    findings_ = first.findings;
    if (arguments_.page_given || arguments_.decoder.thumbnail) return findings_;
    const uint64_t allowance = arguments_.decoder.limits.max_work.value_or(
        std::max(work_, kWorkForAllPasses) +
        kWorkForAllPassesPerByte * input_.position());
    for (uint32_t page = 1; page < first.pages && MayGoOn(allowance); ++page) {
      Options options = arguments_.decoder;
      options.page = page;
      findings_.Merge(Pass(options).findings, {"page", page});
    }
    for (uint32_t index = 0; index < first.thumbnails && MayGoOn(allowance);
         ++index) {
      Options options = arguments_.decoder;
      options.thumbnail = index;
      findings_.Merge(Pass(options).findings, {"thumbnail", index});
    }
    return findings_;
  }

 private:
  ValidationSink Pass(const Options& options) {
    ValidationSink sink;
    Decoder decoder(options, sink);
    sink.findings.Fail(
        PushAll(input_, arguments_.chunk, decoder, sink.findings));
    sink.findings.CountRepeats(decoder);
    work_ += decoder.summary().work + input_.position();
    return sink;
  }

  bool MayGoOn(uint64_t allowance) {
    if (work_ > allowance) {
      findings_.Fail(
          Status(StatusKind::kLimit, Code::kWorkLimit, 0,
                 {"the pages and thumbnails together are over the work limit "
                  "of {} steps; raise it with --max-work",
                  allowance}));
    }
    return !findings_.failure();
  }

  const Arguments& arguments_;
  Input& input_;
  report::Findings findings_;
  uint64_t work_ = 0;
};

ExitCode PrintFindings(const Arguments& arguments, const std::string& path,
                       const report::Findings& findings) {
  const report::Verdict verdict = findings.strict_verdict();
  const std::string text =
      arguments.json
          ? report::CheckJson(path, findings)
          : report::Join(findings.ToText(DisplayName(path)),
                         report::EscapeForTerminal(DisplayName(path)), ": ",
                         Name(verdict));
  return Print(text + "\n", ExitCodeOf(verdict));
}

ExitCode CheckFile(const Arguments& arguments, const std::string& path) {
  const auto fail = [&](const report::Failure& failure) {
    report::Findings findings;
    findings.Fail(failure);
    return PrintFindings(arguments, path, findings);
  };
  Input input;
  if (auto error = input.Open(path)) return fail(IoFailure("open", error));
  input.KeepForReplay();
  Permissions permissions;
  permissions.write.push_back(STDOUT_FILENO);
  input.Grant(permissions);
  return RunInWorker(
      arguments, permissions,
      [&] {
        return PrintFindings(arguments, path,
                             FileCheck(arguments, input).Run());
      },
      fail);
}

}  // namespace

ExitCode RunCheck(const Arguments& arguments) {
  ExitCode code = ExitCode::kSuccess;
  for (const std::string& path : arguments.inputs) {
    code = Worse(code, CheckFile(arguments, path));
    // A pipe whose reader has gone is in an error state.
    if (code == ExitCode::kUsageOrIo && WaitFor(STDOUT_FILENO, POLLERR, 0))
      break;
  }
  return code;
}

}  // namespace sluice::cli
