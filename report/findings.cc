#include "report/findings.h"

#include <algorithm>
#include <utility>

#include "report/names.h"
#include "sluice/sink.h"

namespace sluice::report {
namespace {

// Past this many, findings of further pages are counted under earlier ones.
constexpr size_t kMaxFindings = 1000;

Verdict VerdictOf(StatusKind kind) {
  switch (kind) {
    case StatusKind::kInvalid:
      return Verdict::kInvalid;
    case StatusKind::kUnsupported:
      return Verdict::kUnsupported;
    case StatusKind::kLimit:
    case StatusKind::kOutOfMemory:
      return Verdict::kLimit;
    default:
      return Verdict::kError;
  }
}

bool SameKind(const Warning& a, const Warning& b) {
  return a.code() == b.code() && a.severity() == b.severity() &&
         a.ordinary() == b.ordinary();
}

// One note's code can stand for several different losses, each worth a line.
bool SameFinding(const Warning& a, const Warning& b) {
  const bool is_loss = a.severity() == Severity::kNote && !a.ordinary();
  return SameKind(a, b) && (!is_loss || a.message() == b.message());
}

void WriteRule(std::string_view code, std::string_view clause, Part part,
               JsonWriter& json) {
  json.Member("code", code);
  if (!clause.empty()) json.Member("clause", clause);
  if (!part.kind.empty()) json.Member(part.kind, part.index);
}

}  // namespace

std::string_view Name(Verdict verdict) {
  switch (verdict) {
    case Verdict::kOk:
      return "ok";
    case Verdict::kDamaged:
      return "damaged";
    case Verdict::kInvalid:
      return "invalid";
    case Verdict::kUnsupported:
      return "unsupported";
    case Verdict::kLimit:
      return "limit";
    case Verdict::kError:
      break;
  }
  return "error";
}

Failure Failure::From(const Status& status) {
  return {.verdict = VerdictOf(status.kind()),
          .code = CodeName(status.code()),
          .message = status.message(),
          .offset = status.offset(),
          .clause = CodeClause(status.code())};
}

void Findings::Add(const Warning& warning) {
  for (Finding& finding : warnings_) {
    if (!SameFinding(finding.first, warning)) continue;
    if (++finding.count <= kMaxWarningsPerCode) {
      finding.offsets.push_back(warning.offset());
    }
    return;
  }
  warnings_.push_back({.first = warning, .offsets = {warning.offset()}});
}

// What was only counted goes to the first finding of its code.
void Findings::SetCount(Finding& finding, uint64_t count) {
  for (const Finding& each : warnings_) {
    if (each.first.code() == finding.first.code())
      count -= std::min(count, each.count);
  }
  finding.count += count;
}

void Findings::Fail(const Status& status) {
  if (!status.ok()) Fail(Failure::From(status));
}

void Findings::Fail(Failure failure) {
  if (!failure_) failure_ = std::move(failure);
}

void Findings::Merge(const Findings& other, Part part) {
  for (const Finding& finding : other.warnings_) {
    const auto known = std::find_if(
        warnings_.begin(), warnings_.end(), [&](const Finding& earlier) {
          return warnings_.size() < kMaxFindings
                     ? earlier.first == finding.first &&
                           earlier.count >= finding.count
                     : SameKind(earlier.first, finding.first);
        });
    if (known == warnings_.end()) {
      warnings_.push_back(finding);
      warnings_.back().part = part;
    } else if (known->first != finding.first) {
      known->count += finding.count;
    }
  }
  if (other.failure_ && !failure_) {
    failure_ = other.failure_;
    failure_->part = part;
  }
}

bool Findings::Has(Severity severity) const {
  return std::any_of(warnings_.begin(), warnings_.end(),
                     [&](const Finding& finding) {
                       return finding.first.severity() == severity;
                     });
}

Verdict Findings::verdict() const {
  if (failure_) return failure_->verdict;
  return Has(Severity::kDamage) ? Verdict::kDamaged : Verdict::kOk;
}

Verdict Findings::strict_verdict() const {
  if (failure_) return failure_->verdict;
  return Has(Severity::kDamage) || Has(Severity::kDeviation) ? Verdict::kInvalid
                                                             : Verdict::kOk;
}

void Findings::WriteJson(JsonWriter& json) const {
  json.Objects("warnings", warnings_, [&](const Finding& finding) {
    const Warning& first = finding.first;
    json.Member("severity", Name(first.severity()));
    if (first.ordinary()) json.Member("ordinary", true);
    WriteRule(CodeName(first.code()), CodeClause(first.code()), finding.part,
              json);
    json.Member("offset", first.offset());
    json.Member("message", first.message());
    json.Member("count", finding.count);
    json.Values("offsets", finding.offsets);
  });
  if (!failure_) return;
  const Failure& failure = *failure_;
  json.Key("error").Object([&] {
    WriteRule(failure.code, failure.clause, failure.part, json);
    if (failure.offset) json.Member("offset", *failure.offset);
    json.Member("message", failure.message);
  });
}

std::string CheckJson(std::string_view file_name, const Findings& findings) {
  JsonWriter json;
  json.Object([&] {
    json.Member("file", file_name);
    json.Member("status", Name(findings.strict_verdict()));
    findings.WriteJson(json);
  });
  return json.Take();
}

}  // namespace sluice::report
