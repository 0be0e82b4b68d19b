#include "cli/flags.h"

#include <algorithm>
#include <array>

#include "report/limit_names.h"
#include "report/names.h"

namespace sluice::cli {
namespace {

using report::ParseNumber;
using report::ParseSize;
using Value = std::string_view;

constexpr uint32_t kDecode = CommandBit(Command::kDecode);
constexpr uint32_t kInfo = CommandBit(Command::kInfo);
constexpr uint32_t kCheck = CommandBit(Command::kCheck);
constexpr uint32_t kSanitize = CommandBit(Command::kSanitize);
constexpr uint32_t kConvert = CommandBit(Command::kConvert);
constexpr uint32_t kExec = CommandBit(Command::kExec);

// Each job holds three descriptors, and a process often may have only 1024.
constexpr uint32_t kMaxJobs = 256;

// Takes the number that stands before `separator`.
bool TakeNumber(Value& text, char separator, uint32_t& number) {
  const size_t end = text.find(separator);
  if (end == Value::npos || !ParseNumber(text.substr(0, end), number))
    return false;
  text.remove_prefix(end + 1);
  return true;
}

bool SetCrop(Value value, Arguments& arguments) {
  Region& crop = arguments.picture.crop.emplace();
  return TakeNumber(value, 'x', crop.width) &&
         TakeNumber(value, '+', crop.height) &&
         TakeNumber(value, '+', crop.x) && ParseNumber(value, crop.y) &&
         crop.width > 0 && crop.height > 0;
}

// Takes "1", or any fraction that is a whole number of eighths up to 1.
bool SetScale(Value value, Arguments& arguments) {
  uint32_t numerator = 1;
  uint32_t denominator = 1;
  if (value != "1" &&
      !(TakeNumber(value, '/', numerator) && ParseNumber(value, denominator)))
    return false;
  for (const Scale scale : kScales) {
    if (denominator == 0 ||
        uint64_t{numerator} * 8 != uint64_t{denominator} * Eighths(scale))
      continue;
    arguments.picture.scale = scale;
    return true;
  }
  return false;
}

// The names are those that `info` prints.
bool SetInputColor(Value value, Arguments& arguments) {
  for (int i = 0; i <= static_cast<int>(ColorSpace::kCieLabSigned); ++i) {
    const auto space = static_cast<ColorSpace>(i);
    if (report::Name(space) != value) continue;
    arguments.decoder.input_color = space;
    return true;
  }
  return false;
}

bool SetFit(Value value, Arguments& arguments) {
  Size& fit = arguments.sanitize.fit.emplace();
  return TakeNumber(value, 'x', fit.width) && ParseNumber(value, fit.height) &&
         fit.width > 0 && fit.height > 0;
}

bool SetQuality(Value value, Arguments& arguments) {
  uint32_t& quality = arguments.sanitize.quality.emplace();
  return ParseNumber(value, quality) && quality >= 1 && quality <= 100;
}

// Whether `take` accepts each of the words, which have commas between them.
template <typename Take>
bool TakeList(Value list, Take take) {
  for (size_t end = list.find(','); end != Value::npos; end = list.find(',')) {
    if (!take(list.substr(0, end))) return false;
    list.remove_prefix(end + 1);
  }
  return take(list);
}

bool AddContent(Value list, ContentSet allowed, ContentSet& set) {
  return TakeList(list, [&](Value word) {
    const auto content = static_cast<Content>(
        std::ranges::find(kContentNames, word) - kContentNames.begin());
    set.Add(content);
    return allowed.Has(content);
  });
}

bool AddRefusals(Value list, Arguments& arguments) {
  Refusals& refuse = arguments.sanitize.refuse;
  return TakeList(list, [&refuse](Value word) {
    (word == "damaged" ? refuse.damaged : refuse.active_content) = true;
    return word == "damaged" || word == "active-content";
  });
}

template <bool SanitizeOptions::* kSwitch>
bool SetSanitizeSwitch(Value /*value*/, Arguments& arguments) {
  arguments.sanitize.*kSwitch = true;
  return true;
}

template <bool PictureOptions::* kSwitch>
bool ClearSwitch(Value /*value*/, Arguments& arguments) {
  arguments.picture.*kSwitch = false;
  return true;
}

template <uint64_t Limits::* kLimit>
bool SetLimit(Value value, Arguments& arguments) {
  return ParseSize(value, arguments.decoder.limits.*kLimit);
}

template <bool Arguments::* kSwitch, bool kState = true>
bool SetSwitch(Value /*value*/, Arguments& arguments) {
  arguments.*kSwitch = kState;
  return true;
}

template <std::string Arguments::* kText>
bool SetText(Value value, Arguments& arguments) {
  arguments.*kText = value;
  return !value.empty();
}

constexpr auto kCommands = std::to_array<CommandSpec>({
    {Command::kDecode, "decode", "write the picture as PNG or PNM",
     "sluice decode IN -o OUT [options]",
     "Writes the picture upright. OUT appears whole or not at all."},
    {Command::kInfo, "info", "describe files", "sluice info IN... [options]",
     "Shows the header, metadata, thumbnails, pages and warnings, without\n"
     "decoding pixels. The pixel limit applies only if it is given."},
    {Command::kCheck, "check", "report each rule that files break",
     "sluice check IN... [options]",
     "Decodes every page and thumbnail, writes no picture, and reports each "
     "fault\n"
     "with its offset, code and clause. Any deviation or damage gives exit 1.\n"
     "IN may be a folder."},
    {Command::kSanitize, "sanitize",
     "write a clean copy or a thumbnail of an upload",
     "sluice sanitize IN -o OUT [options]\n"
     "       sluice sanitize IN... --out-dir DIR [options]",
     "Writes a new JPEG from the picture's coefficients, or a PNG where "
     "browsers\n"
     "could not show a JPEG. By default no pixel changes, and only "
     "orientation,\n"
     "density and the colour profile stay.\n"
     "With --out-dir, IN may be a folder, and each file gets one line of "
     "JSON."},
    {Command::kConvert, "convert",
     "move a JPEG into another container, without loss",
     "sluice convert IN -o OUT --to jfif|spiff|tiff [options]",
     "Keeps the pixels, and the resolution, thumbnail, orientation and "
     "comments\n"
     "where the target has a place for them."},
    {Command::kExec, "exec",
     "run a program with Sluice in place of libjpeg's decoder",
     "sluice exec [options] [--] PROGRAM [ARGUMENT...]",
     "Loads the drop-in for libjpeg into PROGRAM and its children, which are "
     "not\n"
     "sandboxed. The limits apply to each picture that they decode."},
});

constexpr auto kFlags = std::to_array<FlagSpec>({
    {"--output", "OUT", kDecode | kSanitize | kConvert,
     "the file to write; - is standard output", SetText<&Arguments::output>},
    {"--format", "png|pnm", kDecode,
     "default: by OUT's extension; pnm if it has none",
     SetText<&Arguments::format>},
    {"--no-orient", "", kDecode, "keep the picture as it is stored",
     ClearSwitch<&PictureOptions::orient>},
    {"--scale", "N/8", kDecode,
     "decode at a smaller size: 1/8, 1/4, 3/8, 1/2...", SetScale},
    {"--no-fancy-upsampling", "", kDecode,
     "repeat chroma samples; do not interpolate",
     ClearSwitch<&PictureOptions::fancy_upsampling>},
    {"--no-block-smoothing", "", kDecode,
     "leave an incomplete progressive picture blocky",
     ClearSwitch<&PictureOptions::block_smoothing>},
    {"--crop", "WxH+X+Y", kDecode,
     "only this part of the upright, scaled picture", SetCrop},
    {"--to-srgb", "", kDecode, "convert through the file's colour profile",
     [](Value, Arguments& arguments) {
       arguments.picture.to_srgb = true;
       return true;
     }},
    {"--json", "", kInfo | kCheck, "print one line of JSON for each file",
     SetSwitch<&Arguments::json>},
    {"--segments", "", kInfo, "list the file's segments with their offsets",
     SetSwitch<&Arguments::segments>},
    {"--format", "auto|jpeg|png", kSanitize,
     "default: by OUT's extension, else auto", SetText<&Arguments::format>},
    {"--report", "FILE", kSanitize, "write what was removed, as JSON",
     SetText<&Arguments::report>},
    {"--stream", "", kSanitize, "write while reading, with standard tables",
     SetSanitizeSwitch<&SanitizeOptions::stream>},
    {"--strip-all", "", kSanitize, "drop orientation, density and profile too",
     SetSanitizeSwitch<&SanitizeOptions::strip_all>},
    {"--drop", "LIST", kSanitize, "some of profile,density,orientation",
     [](Value value, Arguments& arguments) {
       return AddContent(value, kDroppableContent, arguments.sanitize.drop);
     }},
    {"--keep", "LIST", kSanitize, "some of gain-map,copyright,date,panorama",
     [](Value value, Arguments& arguments) {
       return AddContent(value, kKeepableContent, arguments.sanitize.keep);
     }},
    {"--refuse", "LIST", kSanitize, "fail on some of damaged,active-content",
     AddRefusals},
    {"--upright", "[=trim]", kSanitize,
     "turn the picture; trim a partial edge, if asked",
     [](Value value, Arguments& arguments) {
       return ParseChoice<Upright>(
           value, {{"", Upright::kWhole}, {"trim", Upright::kTrim}},
           arguments.sanitize.upright);
     }},
    {"--fit", "WxH", kSanitize, "make it upright, and shrink it to fit",
     SetFit},
    {"--reencode", "", kSanitize, "compress anew, with Sluice's own quantisers",
     SetSanitizeSwitch<&SanitizeOptions::reencode>},
    {"--quality", "N", kSanitize, "compress anew at 1 to 100 (default 85)",
     SetQuality},
    {"--to-srgb", "", kSanitize, "apply the colour profile, and write none",
     SetSanitizeSwitch<&SanitizeOptions::to_srgb>},
    {"--out-dir", "DIR", kSanitize, "write each input's copy into this folder",
     SetText<&Arguments::out_dir>},
    {"--jobs", "N", kSanitize, "files at a time, 1 to 256 (default 1)",
     [](Value value, Arguments& arguments) {
       return ParseNumber(value, arguments.jobs) && arguments.jobs >= 1 &&
              arguments.jobs <= kMaxJobs;
     }},
    {"--to", "jfif|spiff|tiff", kConvert, "default: by OUT's extension",
     SetText<&Arguments::format>},
    {"--web-only", "", kExec, "open only what browsers show",
     [](Value, Arguments& arguments) {
       arguments.environment["SLUICE_WEB_ONLY"] = "1";
       return true;
     }},
    {"--verbose", "", kExec, "announce each picture on standard error",
     [](Value, Arguments& arguments) {
       arguments.environment["SLUICE_VERBOSE"] = "1";
       return true;
     }},

    {"--page", "N", kDecode | kInfo | kCheck | kSanitize | kConvert,
     "this page, MPF image or Motion JPEG frame, from 0",
     [](Value value, Arguments& arguments) {
       arguments.page_given = true;
       return ParseNumber(value, arguments.decoder.page);
     }},
    {"--input-color", "SPACE", kDecode | kInfo | kSanitize | kConvert,
     "the samples are rgb, ycbcr, cmyk, ycck, gray...", SetInputColor},
    {"--thumbnail", "N", kDecode | kInfo | kCheck,
     "this thumbnail, counted from 0, not the picture",
     [](Value value, Arguments& arguments) {
       return ParseNumber(value, arguments.decoder.thumbnail.emplace());
     }},

    {"--strict", "", kFileCommands, "fail at the first deviation or damage",
     [](Value, Arguments& arguments) {
       arguments.decoder.strict = true;
       arguments.picture.strict = true;
       return true;
     }},
    {"--pedantic", "", kFileCommands,
     "count the harmless habits of cameras as deviations",
     [](Value, Arguments& arguments) {
       arguments.decoder.pedantic = true;
       return true;
     }},
    {"--max-pixels", "N", kEveryCommand, "width times height (default 256M)",
     [](Value value, Arguments& arguments) {
       arguments.max_pixels_given = true;
       return ParseSize(value, arguments.decoder.limits.max_pixels);
     }},
    {"--max-memory", "N", kEveryCommand, "bytes held for one file (default 1G)",
     SetLimit<&Limits::max_memory>},
    {"--max-input", "N", kEveryCommand, "bytes in one file (default 4G)",
     SetLimit<&Limits::max_input>},
    {"--max-scans", "N", kEveryCommand, "scans in one frame (default 500)",
     SetLimit<&Limits::max_scans>},
    {"--max-metadata", "N", kEveryCommand, "bytes of metadata (default 32M)",
     SetLimit<&Limits::max_metadata>},
    {"--max-work", "N", kEveryCommand,
     "counted steps (default: by the picture's size)",
     [](Value value, Arguments& arguments) {
       const bool valid =
           ParseSize(value, arguments.decoder.limits.max_work.emplace());
       arguments.picture.max_work = arguments.decoder.limits.max_work;
       return valid;
     }},
    {"--chunk", "N", kFileCommands, "push at most N bytes at a time",
     [](Value value, Arguments& arguments) {
       return ParseSize(value, arguments.chunk) && arguments.chunk > 0;
     }},
    {"--no-sandbox", "", kFileCommands, "parse without the seccomp filter",
     SetSwitch<&Arguments::sandbox, false>},
    {"--help", "", kEveryCommand, "show this text",
     SetSwitch<&Arguments::help>},
    {"--version", "", kEveryCommand, "show the version",
     SetSwitch<&Arguments::version>},
});

}  // namespace

std::span<const CommandSpec> CommandSpecs() { return kCommands; }
std::span<const FlagSpec> FlagSpecs() { return kFlags; }

}  // namespace sluice::cli
