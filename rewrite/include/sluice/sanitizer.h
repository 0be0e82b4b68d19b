// Writes an untrusted picture anew, by default without loss
// (docs/sanitizing.md).
// Later releases may add members at the end, and values to enumerations.

#ifndef SLUICE_SANITIZER_H_
#define SLUICE_SANITIZER_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "sluice/content.h"
#include "sluice/file_sink.h"
#include "sluice/image_info.h"
#include "sluice/internal/latch.h"
#include "sluice/options.h"
#include "sluice/request.h"
#include "sluice/status.h"

namespace sluice {

enum class SanitizeFormat : uint8_t {
  kAuto,  // JPEG where that is lossless and browsers show it; else PNG.
  // Where kAuto would choose PNG, this fails with Code::kNeedsPng, unless an
  // option from `upright` to `to_srgb` allows recompressing.
  kJpeg,
  kPng,
};

// JPEG turns without loss only in whole blocks. The values differ in what
// happens when a partial block at an edge would move inside the picture.
enum class Upright : uint8_t {
  kNo,     // The picture stays as it is stored.
  kWhole,  // It is recompressed with its own quantizers.
  kTrim,   // That edge is cut off.
};

// Each turns a file that would be written with a finding into an error of kind
// kInvalid. Options::strict does both, and refuses harmless deviations too.
struct Refusals {
  bool damaged = false;
  bool active_content = false;
};

inline constexpr ContentSet kKeepableContent = {
    Content::kGainMap, Content::kCopyright, Content::kDate, Content::kPanorama};
inline constexpr ContentSet kDroppableContent = {
    Content::kProfile, Content::kDensity, Content::kOrientation};

inline constexpr uint32_t kDefaultQuality = 85;

// A value outside the range that its comment gives is Code::kBadRequest.
struct SanitizeOptions {
  // The limits and the allocator cover decoding and writing together. `strict`
  // also refuses an output with active content. `work_per_call` covers writing
  // too: see Sanitizer::paused. `all_pages` is ignored.
  Options decode = {};

  SanitizeFormat format = SanitizeFormat::kAuto;

  // Drops all of kDroppableContent.
  bool strip_all = false;

  // Writes while reading, with standard Huffman tables. A single-scan input of
  // known height then takes constant memory.
  bool stream = false;

  // Turns the picture as its orientation says, and writes no orientation.
  Upright upright = Upright::kNo;

  // Makes the picture upright, and shrinks it to fit this size if it is larger.
  // Neither side may be zero.
  std::optional<Size> fit = std::nullopt;

  // Goes through pixels and Sluice's own quantizers, so that none of the
  // input's coefficients is copied. It makes kAuto mean kJpeg.
  bool reencode = false;

  // From 1 to 100, on libjpeg's scale. Giving it implies `reencode`.
  std::optional<uint32_t> quality = std::nullopt;

  // Converts the picture through its color profile, and writes no profile.
  bool to_srgb = false;

  // Some of kKeepableContent, which is otherwise removed.
  ContentSet keep = {};
  // Some of kDroppableContent, which is otherwise kept.
  ContentSet drop = {};

  Refusals refuse = {};
};

// A part of the input that the output does not have.
struct Removal {
  // Such as "exif", "comment" or "trailer" (docs/sanitizing.md): never text
  // from the file, and never freed.
  std::string_view what = {};
  uint64_t offset = 0;
  uint64_t size = 0;
  // Whether checked values from it, such as the orientation, were written anew.
  bool rebuilt = false;

  friend bool operator==(const Removal&, const Removal&) = default;
};

// A signature that survived inside the picture's own data.
struct ActiveContent {
  // "php", "html", "zip" or "pdf". Never freed.
  std::string_view kind = {};
  // In the output.
  uint64_t offset = 0;

  friend bool operator==(const ActiveContent&, const ActiveContent&) = default;
};

inline constexpr size_t kMaxListedRemovals = 4096;
inline constexpr size_t kMaxListedActiveContent = 16;

struct SanitizeReport {
  // Its width is zero if no header was read.
  ImageInfo input = {};
  // "image/jpeg" or "image/png"; empty until the output begins.
  std::string_view media_type = {};
  // After a failure, only what came before the fault.
  uint64_t input_size = 0;
  uint64_t output_size = 0;

  // Whether the output has the input's own coefficients or samples: not after
  // damage, recompressing, shrinking or converting, nor where PNG takes inks or
  // Lab as RGB, or leaves components out.
  bool lossless = false;
  // Whether any warning was of Severity::kDamage.
  bool damaged = false;
  // Whether standard tables were used, on request or for lack of memory.
  bool streamed = false;

  // By offset. The counts include those beyond the lists' limits.
  std::span<const Removal> removed = {};
  uint64_t removed_count = 0;
  std::span<const ActiveContent> active_content = {};
  uint64_t active_content_count = 0;

  uint64_t peak_memory = 0;

  // The size of the output's picture, as it is stored.
  Size output = {};
  // What the input was seen to hold and the output lacks, and what was written
  // anew. An orientation or profile that was applied is in neither.
  ContentSet removed_content = {};
  ContentSet kept_content = {};
};

// Sanitizes one file. Errors latch: after one, every call returns it again.
class Sanitizer {
 public:
  // Takes no memory. `sink` must outlive the sanitizer.
  Sanitizer(const SanitizeOptions& options, FileSink& sink);
  ~Sanitizer();

  Sanitizer(const Sanitizer&) = delete;
  Sanitizer& operator=(const Sanitizer&) = delete;

  // Takes the next bytes of the file. `chunk` may be freed on return. Only a
  // pause leaves some of it: see taken().
  Status Push(std::span<const uint8_t> chunk);

  // Says that the input has ended, and writes what is still owed. A damaged
  // file that could be recovered is a success: see SanitizeReport::damaged.
  Status Finish();

  // Whether the last call returned with work left, because the options'
  // `work_per_call` was spent. Resume goes on with it, and so do Push and
  // Finish. The file is whole only once Finish has been called and no pause is
  // left. Pauses change nothing in the output or the report.
  bool paused() const;
  // How many bytes the last Push took. The rest must be pushed again.
  size_t taken() const { return taken_; }
  // Goes on after a pause, with no new input.
  Status Resume();

  // Complete after Finish; after an error, what was known by then. Its lists
  // are valid until the next Push, Finish or Resume, or the sanitizer's end.
  SanitizeReport report() const;

 private:
  class State;

  // Runs `step` on the state, which is made on first use.
  template <typename Step>
  Status Run(Step step);

  SanitizeOptions options_;
  FileSink* sink_;
  State* state_ = nullptr;
  internal::Latch latch_;
  size_t taken_ = 0;
};

}  // namespace sluice

#endif  // SLUICE_SANITIZER_H_
