#include "bindings/libjpeg/settings.h"

#include <array>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "report/limit_names.h"

namespace sluice::libjpeg {
namespace {

// A set-user-ID program ignores the environment, and keeps the defaults.
std::string_view Variable(const char* name) {
  const char* value = secure_getenv(name);
  return value != nullptr ? value : "";
}

Step RefuseValue(Info& info, const char* name, const char* expected) {
  std::array<char, JMSG_STR_PARM_MAX> text = {};
  std::snprintf(text.data(), text.size(), "%s must be %s", name, expected);
  return Refuse(info, text.data());
}

Step ReadSwitch(Info& info, const char* name, bool& on) {
  const std::string_view value = Variable(name);
  on = value == "1";
  if (on || value.empty() || value == "0") return Step::kDone;
  return RefuseValue(info, name, "0 or 1");
}

uint64_t& LimitOf(Code code, Limits& limits) {
  switch (code) {
    case Code::kPixelLimit:
      return limits.max_pixels;
    case Code::kMemoryLimit:
      return limits.max_memory;
    case Code::kInputLimit:
      return limits.max_input;
    case Code::kScanLimit:
      return limits.max_scans;
    case Code::kMetadataLimit:
      return limits.max_metadata;
    default:
      return limits.max_work.emplace();
  }
}

}  // namespace

Step ReadSettings(Info& info, Settings& settings) {
  for (const report::LimitName& name : report::kLimitNames) {
    const std::string_view value = Variable(name.variable);
    if (!value.empty() &&
        !report::ParseSize(value, LimitOf(name.code, settings.limits)))
      return RefuseValue(info, name.variable, "a number, such as 500 or 64M");
  }
  SLUICE_RETURN_UNLESS_DONE(
      ReadSwitch(info, "SLUICE_WEB_ONLY", settings.web_only));
  return ReadSwitch(info, "SLUICE_VERBOSE", settings.verbose);
}

}  // namespace sluice::libjpeg
