#include "cli/arguments.h"

#include <algorithm>
#include <array>

#include "cli/flags.h"
#include "cli/system/paths.h"
#include "report/text.h"

namespace sluice::cli {
namespace {

using report::Join;
using Words = std::span<const std::string_view>;

std::string_view TakeWord(Words& words) {
  const std::string_view word = words.front();
  words = words.subspan(1);
  return word;
}

std::string ParseCommand(std::string_view word, Arguments& arguments) {
  if (word == "help") {
    arguments.help = true;
    return "";
  }
  for (const CommandSpec& spec : CommandSpecs()) {
    if (spec.name == word) {
      arguments.command = spec.command;
      return "";
    }
  }
  return Join("unknown command '", word, "'");
}

const FlagSpec* FindFlag(std::string_view name, Command command) {
  if (name == "-o") name = "--output";
  if (name == "-h") name = "--help";
  for (const FlagSpec& flag : FlagSpecs()) {
    if (flag.name == name && (flag.commands & CommandBit(command)) != 0)
      return &flag;
  }
  return nullptr;
}

// The value follows an equals sign, or is the first of `rest`.
std::string ParseFlag(std::string_view word, Words& rest,
                      Arguments& arguments) {
  const std::string_view name = word.substr(0, word.find('='));
  const FlagSpec* flag = FindFlag(name, arguments.command);
  if (flag == nullptr) return Join("unknown option '", name, "'");
  std::string_view value;
  if (name != word) {
    if (flag->value.empty()) return Join(name, " takes no value");
    value = word.substr(name.size() + 1);
  } else if (!flag->value.empty()) {
    if (rest.empty()) return Join(name, " needs a value: ", flag->value);
    value = TakeWord(rest);
  }
  if (flag->apply(value, arguments)) return "";
  return Join("'", value, "' is not valid for ", name, " ", flag->value);
}

std::string ParseWords(Words words, Arguments& arguments) {
  bool flags_ended = false;
  while (!words.empty()) {
    const std::string_view word = TakeWord(words);
    std::string error;
    if (!flags_ended && word == "--") {
      flags_ended = true;
    } else if (!flags_ended && word.size() > 1 && word.front() == '-') {
      error = ParseFlag(word, words, arguments);
    } else if (arguments.command == Command::kNone) {
      error = ParseCommand(word, arguments);
    } else {
      arguments.inputs.emplace_back(word);
    }
    if (!error.empty()) return error;
  }
  return "";
}

std::string CompleteDecode(const std::string& format, Arguments& arguments) {
  constexpr FileFormat kPnm = FileFormat::kPnm;
  if (ParseChoice<FileFormat>(format,
                              {{"png", FileFormat::kPng},
                               {"pnm", kPnm},
                               {"ppm", kPnm},
                               {"pgm", kPnm},
                               {"pbm", kPnm},
                               {"", kPnm}},
                              arguments.picture.format)) {
    return "";
  }
  return Join("cannot write the format '", format,
              "': give --format png or pnm");
}

bool NamesOtherPictureFormat(std::string_view extension) {
  constexpr std::array<std::string_view, 12> kOthers = {
      "tif", "tiff", "spf", "spiff", "pnm",  "ppm",
      "pgm", "pbm",  "gif", "webp",  "avif", "bmp"};
  return std::ranges::count(kOthers, extension) != 0;
}

std::string CompleteSanitize(const std::string& format, Arguments& arguments) {
  if (ParseChoice<SanitizeFormat>(format,
                                  {{"auto", SanitizeFormat::kAuto},
                                   {"jpeg", SanitizeFormat::kJpeg},
                                   {"jpg", SanitizeFormat::kJpeg},
                                   {"jfif", SanitizeFormat::kJpeg},
                                   {"png", SanitizeFormat::kPng}},
                                  arguments.sanitize_format) ||
      (arguments.format.empty() && !NamesOtherPictureFormat(format))) {
    return "";
  }
  return Join("cannot write the format '", format,
              "': give --format auto, jpeg or png");
}

std::string CompleteConvert(const std::string& format, Arguments& arguments) {
  if (ParseChoice<Container>(format,
                             {{"jfif", Container::kJpeg},
                              {"jpeg", Container::kJpeg},
                              {"jpg", Container::kJpeg},
                              {"spiff", Container::kSpiff},
                              {"spf", Container::kSpiff},
                              {"tiff", Container::kTiff},
                              {"tif", Container::kTiff}},
                             arguments.target)) {
    return "";
  }
  return "give --to jfif, spiff or tiff";
}

std::string CompleteOutput(Arguments& arguments) {
  if (arguments.output.empty() && arguments.out_dir.empty())
    return "no output: give -o OUT, or -o - for standard output";
  if (!arguments.output.empty() && !arguments.out_dir.empty())
    return "give -o or --out-dir, not both";
  const std::string format = arguments.format.empty()
                                 ? ExtensionOf(arguments.output)
                                 : arguments.format;
  if (arguments.command == Command::kDecode)
    return CompleteDecode(format, arguments);
  return arguments.command == Command::kSanitize
             ? CompleteSanitize(format, arguments)
             : CompleteConvert(format, arguments);
}

// Checks the arguments against each other, and fills in what follows from them.
std::string Complete(Arguments& arguments) {
  if (arguments.command == Command::kNone) return "no command";
  const std::vector<std::string>& inputs = arguments.inputs;
  if (inputs.empty()) return "no input: give a file, or - for standard input";
  if (std::count(inputs.begin(), inputs.end(), "-") > 1) {
    return "standard input can be read only once";
  }
  if (arguments.command == Command::kCheck) return "";
  if (inputs.size() > 1 && arguments.out_dir.empty()) {
    return arguments.command == Command::kSanitize
               ? "several inputs need --out-dir"
               : Join("one input is expected, but '", inputs[1],
                      "' is a second");
  }
  return arguments.command == Command::kInfo ? "" : CompleteOutput(arguments);
}

}  // namespace

std::string ParseArguments(Words words, std::string_view cpu_level,
                           Arguments& arguments) {
  std::string error = ParseWords(words, arguments);
  if (!error.empty() || arguments.help || arguments.version) return error;
  if (!ParseChoice<CpuLevel>(cpu_level,
                             {{"", CpuLevel::kBest},
                              {"scalar", CpuLevel::kScalar},
                              {"ssse3", CpuLevel::kVector128Basic},
                              {"sse4", CpuLevel::kVector128},
                              {"avx2", CpuLevel::kVector256},
                              {"avx512", CpuLevel::kVector512}},
                             arguments.decoder.max_cpu_level)) {
    return Join("SLUICE_CPU_LEVEL is '", cpu_level,
                "', not scalar, ssse3, sse4, avx2 or avx512");
  }
  return Complete(arguments);
}

}  // namespace sluice::cli
