// The front door through the C API: any file, with options, requests and an
// order of calls that follow from its last bytes, pauses and misuse included.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

#include "fuzz/support/allowance.h"
#include "fuzz/support/target.h"
#include "sluice/sluice.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/random.h"
#include "tests/support/require.h"

namespace sluice::fuzz {
namespace {

using test::Require;

template <typename Struct>
Struct Sized() {
  Struct value = {};
  value.struct_size = sizeof(value);
  return value;
}

// Reads every byte, so that a sanitizer sees a bad pointer or size.
void Touch(const void* data, size_t size) {
  const std::span bytes(static_cast<const uint8_t*>(data), size);
  test::RequireInitialized(bytes);
  [[maybe_unused]] const volatile uint64_t digest = test::Digest(bytes);
}

void TouchRows(const sluice_rows& rows) {
  for (size_t y = 0; rows.data != nullptr && y < rows.count; ++y) {
    Touch(rows.data + y * rows.stride, rows.row_bytes);
  }
}

class UnrulyHost {
 public:
  explicit UnrulyHost(std::span<const uint8_t> input)
      : input_(input),
        random_(test::Digest(input.last(std::min<size_t>(input.size(), 8)))),
        allocator_(random_.OneIn(8) ? random_.Below(24) : SIZE_MAX) {}

  void Run() {
    const sluice_options options = ChooseOptions();
    switch (random_.Below(5)) {
      case 0:
        DecodeAtOnce(options);
        break;
      case 1:
        Sanitize(options);
        break;
      case 2:
        Pull(options);
        break;
      default:
        Decode(options);
    }
    Require(allocator_.live_blocks() == 0, "all memory comes back");
  }

 private:
  static UnrulyHost& Of(void* user) { return *static_cast<UnrulyHost*>(user); }

  // Mostly zero, which is every member's default.
  uint32_t Sometimes(uint32_t one_in, uint32_t bound) {
    return random_.OneIn(one_in) ? random_.Below(bound) : 0;
  }

  sluice_options ChooseOptions();
  void ChooseRequest(const sluice_image_info& info, sluice_request& request);
  void LendMemory(const sluice_layout& layout, std::vector<uint8_t>& memory,
                  uint8_t*& data, size_t& size, size_t& stride);
  sluice_callbacks MakeCallbacks();
  int Answer();
  std::span<const uint8_t> NextChunk();
  void Check(sluice_status status);
  void PushNext();
  void GoOnAfterPause();
  void Decode(const sluice_options& options);
  ptrdiff_t Read(std::span<uint8_t> buffer);
  void PullRows(size_t row_bytes);
  void Pull(const sluice_options& options);
  void Sanitize(const sluice_options& decode);
  void DecodeAtOnce(const sluice_options& options);

  std::span<const uint8_t> input_;
  size_t position_ = 0;
  test::Random random_;
  test::CountingAllocator allocator_;
  std::vector<uint8_t> buffer_;
  std::array<std::vector<uint8_t>, SLUICE_MAX_PLANES> planes_;
  sluice_image_info info_ = Sized<sluice_image_info>();
  // A callback pauses one time in this many, or never if it is zero.
  uint32_t pause_one_in_ = 0;
  // These tell of the current call into the decoder.
  bool pausing_ = false;
  bool at_header_ = false;
  sluice_reader* reader_ = nullptr;
  sluice_decoder* decoder_ = nullptr;
  sluice_sanitizer* sanitizer_ = nullptr;
  sluice_status latched_ = SLUICE_OK;
};

sluice_options UnrulyHost::ChooseOptions() {
  auto options = Sized<sluice_options>();
  options.max_pixels = 1 << 14;
  options.max_memory = random_.OneIn(8) ? 1 + random_.Below(1 << 18) : 1 << 24;
  options.max_work = WorkAllowance(input_.size());
  options.max_input = Sometimes(16, 2000);
  options.max_scans = Sometimes(16, 10);
  options.max_metadata = Sometimes(16, 500);
  options.features = Sometimes(16, 1 << 12);
  options.strict = Sometimes(8, 3);
  options.page = Sometimes(8, 3);
  options.use_thumbnail = Sometimes(8, 3);
  options.thumbnail = Sometimes(4, 3);
  options.plain_cmyk = Sometimes(2, 2);
  options.max_cpu_level = Sometimes(4, SLUICE_CPU_VECTOR512 + 2);
  options.jpeg_tables = input_.data();
  options.jpeg_tables_size = Sometimes(16, input_.size() + 1);
  options.allocate = [](void* user, size_t size, size_t alignment) {
    return Of(user).allocator_.Allocate(size, alignment);
  };
  options.deallocate = [](void* user, void* block, size_t size, size_t align) {
    Of(user).allocator_.Free(block, size, align);
  };
  options.allocator_user = this;
  options.pedantic = Sometimes(2, 2);
  options.work_per_call = Sometimes(3, 100'000);
  options.all_pages = Sometimes(2, 2);
  options.use_input_color = Sometimes(8, 2);
  options.input_color = Sometimes(2, SLUICE_COLOR_CIELAB_SIGNED + 2);
  return options;
}

void UnrulyHost::ChooseRequest(const sluice_image_info& info,
                               sluice_request& request) {
  request.want = Sometimes(2, SLUICE_WANT_COEFFICIENTS + 2);
  request.format = Sometimes(2, SLUICE_FORMAT_RGB565 + 2);
  request.scale = random_.OneIn(6) ? 1U << random_.Below(5) : 0;
  request.scale_eighths = Sometimes(4, 10);
  if (request.scale == 0 && random_.OneIn(8)) {
    sluice_smallest_scale(&info, Sometimes(1, 40), Sometimes(1, 40),
                          &request.scale_eighths);
  }
  request.plain_upsampling = Sometimes(2, 2);
  request.no_block_smoothing = Sometimes(2, 2);
  request.use_input_color = Sometimes(8, 2);
  request.input_color = Sometimes(2, SLUICE_COLOR_CIELAB_SIGNED + 2);
  request.keep_range = Sometimes(2, 2);
  request.orient = Sometimes(3, 2);
  if (random_.OneIn(4)) {
    request.region_x = Sometimes(2, info.width + 1);
    request.region_y = Sometimes(2, info.height + 1);
    request.region_width = random_.Pick({0U, 1U, 9U, 20U, UINT32_MAX});
    request.region_height = random_.Pick({1U, 9U, 20U, UINT32_MAX});
  }
  auto layout = Sized<sluice_layout>();
  if (request.want == SLUICE_WANT_PLANES) {
    for (uint32_t i = 0; i < planes_.size(); ++i) {
      if (random_.OneIn(4) ||
          sluice_plane_layout(&info, &request, i, &layout) != SLUICE_OK)
        continue;
      LendMemory(layout, planes_[i], request.planes[i], request.plane_sizes[i],
                 request.plane_strides[i]);
    }
  }
  if (sluice_output_layout(&info, &request, &layout) != SLUICE_OK) return;
  if (request.orient == 0 && !random_.OneIn(reader_ != nullptr ? 16 : 2))
    return;
  LendMemory(layout, buffer_, request.buffer, request.buffer_size,
             request.stride);
}

// Now and then it is a little too small, or has an absurd stride.
void UnrulyHost::LendMemory(const sluice_layout& layout,
                            std::vector<uint8_t>& memory, uint8_t*& data,
                            size_t& size, size_t& stride) {
  // A header may claim far more than the limits will let through.
  if (layout.height != 0 && layout.row_bytes > (1 << 24) / layout.height)
    return;
  stride = layout.row_bytes + Sometimes(4, 9);
  size = stride * layout.height;
  size -= std::min<size_t>(size, Sometimes(8, 20));
  memory = std::vector<uint8_t>(size);
  data = memory.data();
  // Half the range wraps to zero when it is multiplied by an even number.
  if (random_.OneIn(16))
    stride = random_.Pick<size_t>({random_.Next(), SIZE_MAX / 2 + 1, SIZE_MAX});
}

int UnrulyHost::Answer() {
  Require(!pausing_, "no callback follows a pause in the same call");
  if (random_.OneIn(16)) {
    for (const sluice_status status :
         {sluice_decoder_push(decoder_, "x", 1),
          sluice_decoder_finish(decoder_),
          sluice_decoder_draw_preview(decoder_), sluice_decoder_reset(decoder_),
          sluice_decoder_resume(decoder_),
          sluice_decoder_set_request(decoder_, nullptr),
          sluice_sanitizer_finish(sanitizer_), sluice_reader_finish(reader_),
          // Two of the three are null, which is a success and so zero.
          sluice_decoder_destroy(decoder_) + sluice_reader_destroy(reader_) +
              sluice_sanitizer_destroy(sanitizer_)}) {
      Require(status == SLUICE_MISUSE, "a callback cannot re-enter");
    }
  }
  if (pause_one_in_ != 0 && random_.OneIn(pause_one_in_)) {
    Require(sluice_decoder_pause(decoder_) == SLUICE_OK,
            "any callback can pause");
    pausing_ = true;
  }
  return random_.OneIn(300) ? SLUICE_CANCEL : SLUICE_CONTINUE;
}

sluice_callbacks UnrulyHost::MakeCallbacks() {
  auto c = Sized<sluice_callbacks>();
  c.user = this;
  c.on_header = [](void* user, const sluice_image_info* info,
                   sluice_request* request) {
    UnrulyHost& host = Of(user);
    host.info_ = *info;
    host.ChooseRequest(*info, *request);
    const int answer = host.Answer();
    host.at_header_ = host.pausing_;
    return answer;
  };
  if (random_.OneIn(8)) return c;
  c.on_plane_rows = [](void* user, uint32_t, const sluice_rows* rows) {
    TouchRows(*rows);
    return Of(user).Answer();
  };
  c.on_rows = [](void* user, const sluice_rows* rows) {
    TouchRows(*rows);
    return Of(user).Answer();
  };
  c.on_coefficients = [](void* user, const sluice_coefficients* blocks) {
    Touch(blocks->coefficients, blocks->block_count * 64 * sizeof(int16_t));
    Touch(blocks->quantizers, 64 * sizeof(uint16_t));
    return Of(user).Answer();
  };
  c.on_scan_end = [](void* user, const sluice_scan* scan) {
    Touch(scan->components, scan->component_count);
    return Of(user).Answer();
  };
  c.on_segment = [](void* user, const sluice_segment* segment) {
    Touch(segment->payload, segment->payload_size);
    return Of(user).Answer();
  };
  c.on_metadata = [](void* user, const sluice_metadata* metadata) {
    Touch(metadata->data, metadata->size);
    return Of(user).Answer();
  };
  c.on_field = [](void* user, const sluice_field* field) {
    Touch(field->text, field->text_size);
    return Of(user).Answer();
  };
  c.on_thumbnail = [](void* user, const sluice_thumbnail* thumbnail) {
    Touch(thumbnail->data, thumbnail->size);
    return Of(user).Answer();
  };
  c.on_warning = [](void* user, uint32_t, const sluice_problem* warning) {
    Require(std::strlen(warning->name) > 0 && warning->message[0] != '\0',
            "a warning has a name and a message");
    return Of(user).Answer();
  };
  c.on_picture_end = [](void* user, const sluice_picture_end* end) {
    Require(end->offset <= end->end_offset &&
                end->end_offset <= Of(user).input_.size(),
            "a picture lies in the input");
    return Of(user).Answer();
  };
  return c;
}

std::span<const uint8_t> UnrulyHost::NextChunk() {
  const size_t size = std::min(input_.size() - position_,
                               random_.Pick<size_t>({0, 1, 30, 500, 9000}));
  position_ += size;
  return input_.subspan(position_ - size, size);
}

// For the result of a call that feeds a handle.
void UnrulyHost::Check(sluice_status status) {
  auto error = Sized<sluice_problem>();
  sluice_decoder_error(decoder_, &error);
  sluice_reader_error(reader_, &error);
  sluice_sanitizer_error(sanitizer_, &error);
  Require(status <= SLUICE_MISUSE && error.status == status,
          "the error describes the status");
  Require(latched_ == SLUICE_OK || status == latched_, "errors latch");
  Require(status == SLUICE_OK || sluice_decoder_paused(decoder_) == 0,
          "an error ends a pause");
  latched_ = status;
  pausing_ = false;
}

void UnrulyHost::PushNext() {
  // The copy is freed during a pause, so that a sanitizer sees a later use.
  const auto next = NextChunk();
  const std::vector<uint8_t> chunk(next.begin(), next.end());
  Check(sluice_decoder_push(
      decoder_, random_.OneIn(200) ? nullptr : chunk.data(), chunk.size()));
  const size_t taken = sluice_decoder_taken(decoder_);
  Require(taken == chunk.size() ||
              (taken < chunk.size() && sluice_decoder_paused(decoder_) != 0),
          "only a pause leaves input");
  position_ -= chunk.size() - taken;
}

// Mostly does what a well-behaved caller would, so that decodes get far.
void UnrulyHost::GoOnAfterPause() {
  for (int calls = random_.Below(60);
       calls > 0 && sluice_decoder_paused(decoder_) != 0; --calls) {
    if (std::exchange(at_header_, false) && random_.OneIn(2)) {
      auto request = Sized<sluice_request>();
      ChooseRequest(info_, request);
      Check(sluice_decoder_set_request(decoder_, &request));
    }
    Check(random_.OneIn(16) ? sluice_decoder_draw_preview(decoder_)
                            : sluice_decoder_resume(decoder_));
  }
}

void UnrulyHost::Decode(const sluice_options& options) {
  const sluice_callbacks callbacks = MakeCallbacks();
  if (sluice_decoder_create(&options, &callbacks, &decoder_) != SLUICE_OK) {
    Require(decoder_ == nullptr, "a failure gives no handle");
    return;
  }
  pause_one_in_ = random_.Pick({0U, 1U, 4U, 30U});
  for (int calls = random_.Between(1, 60); calls > 0; --calls) {
    at_header_ = false;
    const bool at_end = position_ == input_.size();
    if (random_.OneIn(at_end ? 2 : 60)) {
      Check(sluice_decoder_finish(decoder_));
    } else if (random_.OneIn(at_end ? 6 : 60)) {
      Require(sluice_decoder_reset(decoder_) == SLUICE_OK, "reset works");
      position_ = 0;
      latched_ = SLUICE_OK;
    } else if (random_.OneIn(6)) {
      Check(sluice_decoder_draw_preview(decoder_));
    } else if (random_.OneIn(20)) {
      Check(sluice_decoder_resume(decoder_));
    } else if (random_.OneIn(100)) {
      const auto request = Sized<sluice_request>();
      Check(sluice_decoder_set_request(decoder_, &request));
    } else {
      PushNext();
    }
    Require(sluice_decoder_pause(decoder_) == SLUICE_MISUSE,
            "only a callback can pause");
    if (!random_.OneIn(4)) GoOnAfterPause();
    auto summary = Sized<sluice_summary>();
    sluice_decoder_summary(decoder_, &summary);
    Require(latched_ == SLUICE_OK || summary.done != 0, "an error ends it");
  }
  sluice_decoder_destroy(decoder_);
}

ptrdiff_t UnrulyHost::Read(std::span<uint8_t> buffer) {
  if (Answer() != SLUICE_CONTINUE)
    return random_.Pick<ptrdiff_t>({-1, PTRDIFF_MAX});
  const size_t size = std::min({input_.size() - position_, buffer.size(),
                                random_.Pick<size_t>({1, 30, 9000})});
  std::ranges::copy(input_.subspan(position_, size), buffer.begin());
  position_ += size;
  return static_cast<ptrdiff_t>(size);
}

void UnrulyHost::PullRows(size_t row_bytes) {
  auto layout = Sized<sluice_layout>();
  layout.height = random_.Pick({1U, 3U, 40U});
  layout.row_bytes = row_bytes;
  std::vector<uint8_t> memory;
  uint8_t* data = nullptr;
  size_t size = 0;
  size_t stride = 0;
  LendMemory(layout, memory, data, size, stride);
  uint32_t count = 0;
  Check(sluice_reader_read_rows(reader_, data, size, stride, &count));
  Require(count <= size, "rows fit the buffer");
  Touch(data, size);
}

void UnrulyHost::Pull(const sluice_options& options) {
  sluice_callbacks callbacks = MakeCallbacks();
  callbacks.on_header = nullptr;
  callbacks.on_rows = nullptr;
  const auto read = [](void* user, uint8_t* buffer, size_t size) {
    return Of(user).Read({buffer, size});
  };
  if (sluice_reader_create(&options, read, this, &callbacks, &reader_) !=
      SLUICE_OK)
    return;
  auto layout = Sized<sluice_layout>();
  layout.row_bytes = 1000;
  // The first two calls are mostly the header and the request.
  const int calls = random_.Between(1, 30);
  for (int call = 0; call < calls; ++call) {
    const int step = random_.OneIn(12) ? random_.Below(4) : std::min(call, 2);
    if (step == 0) {
      Check(sluice_reader_header(reader_, &info_));
    } else if (step == 1) {
      auto request = Sized<sluice_request>();
      if (random_.OneIn(2)) ChooseRequest(info_, request);
      Check(sluice_reader_start(reader_, &request, &layout));
    } else if (step == 2) {
      PullRows(layout.row_bytes);
    } else {
      Check(sluice_reader_finish(reader_));
    }
  }
  sluice_reader_destroy(reader_);
}

void UnrulyHost::Sanitize(const sluice_options& decode) {
  auto options = Sized<sluice_sanitize_options>();
  options.format = Sometimes(2, SLUICE_SANITIZE_PNG + 2);
  options.strip_all = Sometimes(2, 2);
  options.stream = Sometimes(2, 2);
  options.decode = &decode;
  options.upright = Sometimes(3, SLUICE_UPRIGHT_TRIM + 2);
  options.fit_width = Sometimes(4, 40);
  options.fit_height = options.fit_width + Sometimes(16, 2);
  options.quality = Sometimes(8, 102);
  options.to_srgb = Sometimes(8, 2);
  options.keep = Sometimes(4, 17) * SLUICE_CONTENT_GAIN_MAP;
  options.drop = Sometimes(4, 9);
  options.refuse_damaged = Sometimes(8, 2);
  auto callbacks = Sized<sluice_file_callbacks>();
  callbacks.user = this;
  callbacks.on_bytes = [](void* user, const uint8_t* data, size_t size) {
    Touch(data, size);
    return Of(user).Answer();
  };
  if (sluice_sanitizer_create(&options, &callbacks, &sanitizer_) != SLUICE_OK) {
    return;
  }
  for (int calls = random_.Between(1, 20); calls > 0; --calls) {
    const auto chunk = NextChunk();
    Check(chunk.empty() && random_.OneIn(position_ == input_.size() ? 1 : 20)
              ? sluice_sanitizer_finish(sanitizer_)
              : sluice_sanitizer_push(sanitizer_, chunk.data(), chunk.size()));
    if (sluice_sanitizer_paused(sanitizer_) != 0 && random_.OneIn(2))
      Check(sluice_sanitizer_resume(sanitizer_));
    auto report = Sized<sluice_report>();
    sluice_sanitizer_report(sanitizer_, &report);
    const uint64_t index = random_.Below(4);
    auto removal = Sized<sluice_removal>();
    Require((sluice_sanitizer_removal(sanitizer_, index, &removal) ==
             SLUICE_OK) == (index < report.removed_listed),
            "exactly the listed removals can be asked for");
  }
  sluice_sanitizer_destroy(sanitizer_);
}

void UnrulyHost::DecodeAtOnce(const sluice_options& options) {
  const sluice_image* image = nullptr;
  const sluice_status status = sluice_decode_image(
      input_.data(), input_.size(), random_.Below(SLUICE_FORMAT_RGB565 + 2),
      &options, &image, nullptr);
  Require((status == SLUICE_OK) == (image != nullptr),
          "there is an image exactly on success");
  if (image != nullptr)
    Touch(image->pixels, image->stride * image->info->height);
  sluice_image_destroy(image);
}

}  // namespace

SLUICE_FUZZ_TARGET(c_api, input) { UnrulyHost(input).Run(); }

}  // namespace sluice::fuzz
