#include "tests/support/drop_in/client.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "tests/support/drop_in/fields.h"

namespace sluice::test::drop_in {
namespace {

using libjpeg::BlockSide;
using libjpeg::Components;
using enum libjpeg::State;

constexpr int kCallsPerRun = 40;
constexpr int kFaultsPerRun = 3;

// The system's vector code writes past the end of a row.
constexpr size_t kSystemSlack = 256;

bool IsAboutTheCall(int code) {
  return code == JERR_BAD_STATE || code == JERR_TOO_LITTLE_DATA ||
         code == JERR_BUFFER_SIZE || code == JERR_WIDTH_OVERFLOW ||
         code == JERR_MODE_CHANGE;
}

// Rows of exactly their size, so that AddressSanitizer sees a longer write.
struct RowArray {
  RowArray(size_t count, size_t size)
      : storage(count, std::vector<uint8_t>(size)) {
    for (std::vector<uint8_t>& row : storage) pointers.push_back(row.data());
  }
  std::vector<std::vector<uint8_t>> storage;
  std::vector<JSAMPROW> pointers;
};

class Client {
 public:
  Client(const Library& library, std::span<const uint8_t> file,
         Delivery delivery, uint64_t seed)
      : library_(library),
        host_(file, delivery, seed),
        info_(host_.info),
        random_(seed) {}

  Transcript Run() {
    progress_.progress_monitor = [](j_common_ptr /*common*/) {};
    if (random_.OneIn(2)) info_.progress = &progress_;
    while (random_.OneIn(2)) SetMarkerRule();
    for (int i = 0; i < kCallsPerRun && faults_ < kFaultsPerRun && !stopped();
         ++i)
      (this->*Choose())();
    if (comparable_) transcript_.warnings = host_.warnings;
    return std::move(transcript_);
  }

 private:
  using Action = void (Client::*)();

  Action Choose() {
    using C = Client;
    if (random_.OneIn(12)) {
      return random_.Pick({&C::ReadHeader, &C::Consume, &C::Ask, &C::Configure,
                           &C::Start, &C::StartOutput, &C::Crop, &C::ReadRows,
                           &C::Skip, &C::ReadRaw, &C::ReadBlocks,
                           &C::FinishOutput, &C::Finish, &C::Abort,
                           &C::SetMarkerRule, &C::NewColormap, &C::Misbehave});
    }
    const bool rows_left = info_.output_scanline < info_.output_height;
    const Action end_pass =
        info_.buffered_image ? &C::FinishOutput : &C::Finish;
    switch (info_.global_state) {
      case kReady:
        return configured_ ? random_.Pick({&C::Start, &C::Start, &C::Start,
                                           &C::ReadBlocks})
                           : &C::Configure;
      case kScanning:
        if (info_.output_scanline == 0 && random_.OneIn(4)) return &C::Crop;
        return !rows_left         ? end_pass
               : random_.OneIn(6) ? &C::Skip
                                  : &C::ReadRows;
      case kRawOutput:
        return rows_left ? &C::ReadRaw : end_pass;
      case kBetweenPasses:
        return random_.Pick({&C::StartOutput, &C::StartOutput, &C::StartOutput,
                             &C::Consume, &C::Consume, &C::Finish});
      case kStopping:
        return &C::Finish;
      default:
        return &C::ReadHeader;
    }
  }

  bool stopped() const { return !comparable_ && &library_ == &kSystem; }

  // Ends the transcript if `condition` holds. Returns whether to stop at once.
  bool Diverge(bool condition) {
    if (condition && std::exchange(comparable_, false))
      transcript_.warnings = host_.warnings;
    return stopped();
  }

  void Note(const std::string& line) {
    if (comparable_) transcript_.calls.push_back(line);
  }

  void NoteSamples(const char* what, uint64_t digest) {
    if (!comparable_ || !samples_comparable_) return;
    transcript_.samples.push_back(
        what + (" after call " + std::to_string(transcript_.calls.size())) +
        ": " + std::to_string(digest));
  }

  // `call` returns false if it may have suspended. Returns whether it
  // succeeded.
  template <typename Function>
  bool Call(const char* name, Function call) {
    const size_t errors = host_.errors.size();
    bool done = false;
    if (host_.Complete([&] {
          return (done = call()) || (impatient_ && random_.OneIn(4));
        })) {
      Note(name + (" to state " + std::to_string(info_.global_state)));
      return done;
    }
    const Message error =
        host_.errors.size() > errors ? host_.errors.back() : Message{};
    // An offset is too low after a marker processor whose length field was
    // split.
    const bool has_offset = error.text.starts_with("Sluice: byte");
    Note(name + (": " + error.text.substr(has_offset && has_processor_
                                              ? error.text.find(": ", 8)
                                              : 0)));
    if (IsAboutTheCall(error.code)) return false;
    ++faults_;
    if (comparable_) transcript_.fault = error;
    if (!Diverge(true) && !random_.OneIn(4)) Abort();
    return false;
  }

  void SetMarkerRule() {
    const int marker =
        random_.Pick({JPEG_COM, JPEG_APP0, JPEG_APP0 + 1, JPEG_APP0 + 2,
                      JPEG_APP0 + 2, JPEG_APP0 + 14});
    const unsigned int limit = random_.Pick({0, 1, 20, 0xFFFF, 0xFFFF});
    if (!random_.OneIn(4)) return library_.save_markers(&info_, marker, limit);
    library_.set_marker_processor(&info_, marker, Host::ProcessMarker);
    has_processor_ = true;
  }

  void ReadHeader() {
    const bool require_image = random_.OneIn(2);
    // A second picture may follow the first, but usually there is none.
    if (info_.global_state == kStart && !tables_only_ && !random_.OneIn(4))
      host_.Rewind();
    int result = JPEG_SUSPENDED;
    if (!Call("read_header", [&] {
          return (result = library_.read_header(&info_, require_image)) !=
                 JPEG_SUSPENDED;
        }))
      return;
    tables_only_ = result == JPEG_HEADER_TABLES_ONLY;
    Note("at byte " + std::to_string(host_.position()));
    if (!tables_only_) OnHeader();
  }

  void OnHeader() {
    configured_ = cropped_ = skipped_ = false;
    samples_comparable_ = true;
    Note(HeaderFields(info_) + " processed " +
         std::to_string(Digest(host_.processed)));
    if (uint64_t{info_.image_width} * info_.image_height > kMostPixels) Abort();
  }

  // Goes on to the next scan header, where both libraries are at the same
  // place.
  void Consume() {
    const int state = info_.global_state;
    const bool in_pass = state == kScanning || state == kRawOutput;
    if (Diverge(in_pass || (state == kStopping && skipped_))) return;
    if (state == kStart) host_.Rewind();
    int event = JPEG_SUSPENDED;
    const auto consume = [&] {
      do {
        event = library_.consume_input(&info_);
      } while (event == JPEG_ROW_COMPLETED || event == JPEG_SCAN_COMPLETED);
      return event != JPEG_SUSPENDED;
    };
    if (!Call("consume_input", consume)) return;
    Note("event " + std::to_string(event));
    if (state < kReady && info_.global_state == kReady) OnHeader();
    if (state > kReady && event == JPEG_REACHED_SOS) Note(ScanFields(info_));
  }

  void Ask() {
    int answer = 0;
    Call("input_complete",
         [&] { return (answer = library_.input_complete(&info_), true); });
    Call("has_multiple_scans", [&] {
      return (answer += 2 * library_.has_multiple_scans(&info_), true);
    });
    if (!skipped_) Note("answers " + std::to_string(answer));
    JOCTET* profile = nullptr;
    unsigned int size = 0;
    Call("read_icc_profile", [&] {
      return (library_.read_icc_profile(&info_, &profile, &size), true);
    });
    Note("profile " + std::to_string(Digest({profile, size})));
    std::free(profile);
  }

  void Configure() {
    if (info_.global_state == kReady) ChooseParameters();
    if (stopped() || random_.OneIn(2)) return;
    if (Call("calc_output_dimensions",
             [&] { return (library_.calc_output_dimensions(&info_), true); }))
      Note(OutputFields(info_));
    if (random_.OneIn(2)) Ask();
  }

  void ChooseParameters() {
    configured_ = true;
    const auto any_space = [&] {
      return static_cast<J_COLOR_SPACE>(
          random_.Between(JCS_UNKNOWN, JCS_RGB565));
    };
    if (random_.OneIn(16)) {
      info_.jpeg_color_space =
          random_.Pick({JCS_UNKNOWN, JCS_RGB, JCS_YCCK, any_space()});
    }
    if (random_.OneIn(2)) {
      info_.out_color_space =
          random_.OneIn(4) ? info_.jpeg_color_space : any_space();
    }
    info_.scale_num = random_.OneIn(2) ? 8 : random_.Between(1, 8);
    info_.scale_denom = random_.OneIn(8) ? random_.Between(9, 20) : 8;
    info_.do_fancy_upsampling = !random_.OneIn(4);
    info_.dither_mode = JDITHER_NONE;
    info_.buffered_image = random_.OneIn(3);
    info_.raw_data_out = random_.OneIn(5);
    // The two libraries follow different versions of the smoothing.
    info_.do_block_smoothing = random_.OneIn(4);
    if (info_.raw_data_out && !random_.OneIn(8))
      info_.scale_num = info_.scale_denom = 1;
    Diverge(info_.raw_data_out && info_.scale_num != info_.scale_denom);
  }

  void Start() {
    if (!Call("start_decompress",
              [&] { return library_.start_decompress(&info_); }))
      return;
    Note(OutputFields(info_) + ScanFields(info_) + SavedMarkers(info_));
    if (info_.progressive_mode && info_.do_block_smoothing)
      samples_comparable_ = false;
  }

  void StartOutput() {
    const int scan =
        info_.input_scan_number + random_.Pick({0, 0, 0, -1, 1, 100});
    if (!Call("start_output",
              [&] { return library_.start_output(&info_, scan); }))
      return;
    Note("of scan " + std::to_string(info_.output_scan_number));
    // libjpeg leaves out a component whose first scan begins during the pass.
    if (scan > info_.input_scan_number &&
        std::ranges::count(Components(info_), nullptr,
                           &jpeg_component_info::quant_table) != 0)
      samples_comparable_ = false;
  }

  void Crop() {
    JDIMENSION x = random_.Below(info_.output_width + 1);
    JDIMENSION width = random_.Below(info_.output_width - x + 2);
    // libjpeg leaves these open: a second crop, one of raw data, and one before
    // any pass.
    if (Diverge(cropped_ || info_.global_state == kBetweenPasses)) return;
    if (!Call("crop_scanline", [&] {
          return (library_.crop_scanline(&info_, &x, &width), true);
        }))
      return;
    cropped_ = true;
    // libjpeg then upsamples too few columns of a component with larger blocks.
    for (const jpeg_component_info& it : Components(info_)) {
      const bool upsampled = it.h_samp_factor * BlockSide(it) <
                             info_.max_h_samp_factor * BlockSide(info_);
      if (upsampled && BlockSide(it) != BlockSide(info_))
        samples_comparable_ = false;
    }
    Note("at " + std::to_string(x) + " of " + std::to_string(width) +
         OutputFields(info_));
  }

  void ReadRows() {
    const bool scanning = info_.global_state == kScanning;
    const JDIMENSION left =
        scanning ? info_.output_height - info_.output_scanline : 0;
    const JDIMENSION wanted =
        std::max(1U, std::min(left, random_.Pick({1U, 3U, 17U, left, left})));
    const JDIMENSION most = random_.Pick({1U, 2U, wanted});
    const size_t pixel =
        info_.out_color_space == JCS_RGB565 ? 2 : info_.output_components;
    const size_t size = scanning ? info_.output_width * pixel : 0;
    RowArray rows(wanted, size + (&library_ == &kSystem ? kSystemSlack : 0));
    JDIMENSION count = 0;
    const auto read = [&] {
      JDIMENSION more = 1;
      while (count < wanted && more != 0) {
        count += more = library_.read_scanlines(&info_, &rows.pointers[count],
                                                std::min(most, wanted - count));
      }
      return count == wanted;
    };
    if (!Call("read_scanlines", read)) return;
    Note("to row " + std::to_string(info_.output_scanline));
    uint64_t digest = 0;
    for (const std::vector<uint8_t>& row : rows.storage)
      digest = Mix(digest ^ Digest(std::span(row).first(size)));
    NoteSamples("rows", digest);
  }

  void Skip() {
    const JDIMENSION wanted =
        random_.Below(random_.Pick({4U, 40U, info_.output_height + 1}));
    const bool scanning = info_.global_state == kScanning;
    // In buffered-image mode libjpeg takes the end of a skip for that of the
    // file.
    if (Diverge(scanning && info_.buffered_image &&
                info_.output_scanline + wanted >= info_.output_height))
      return;
    // libjpeg-turbo 2 can lose its place in a skip, so it reads those rows
    // instead.
    const bool reads = &library_ == &kSystem && scanning &&
                       info_.output_scanline + wanted < info_.output_height;
    RowArray dropped(
        1,
        reads ? info_.output_width * size_t{MAX_COMPONENTS} + kSystemSlack : 0);
    JDIMENSION count = 0;
    const auto skip = [&] {
      if (!reads) count = library_.skip_scanlines(&info_, wanted);
      while (reads && count < wanted)
        count += library_.read_scanlines(&info_, dropped.pointers.data(), 1);
      return true;
    };
    if (!Call("skip_scanlines", skip)) return;
    skipped_ = true;
    Note("by " + std::to_string(count) + " to row " +
         std::to_string(info_.output_scanline));
  }

  void ReadRaw() {
    const bool raw = info_.global_state == kRawOutput;
    const JDIMENSION lines = info_.max_v_samp_factor * BlockSide(info_);
    const JDIMENSION room = lines - (random_.OneIn(32) ? 1 : 0);
    const JDIMENSION imcu_row = raw ? info_.output_scanline / lines : 0;
    std::vector<RowArray> planes;
    std::vector<JSAMPARRAY> pointers;
    for (int c = 0; raw && c < info_.num_components; ++c) {
      const jpeg_component_info& it = info_.comp_info[c];
      pointers.push_back(planes
                             .emplace_back(it.v_samp_factor * BlockSide(it),
                                           it.width_in_blocks * BlockSide(it))
                             .pointers.data());
    }
    if (!Call("read_raw_data", [&] {
          return library_.read_raw_data(&info_, pointers.data(), room) != 0;
        }))
      return;
    Note("to row " + std::to_string(info_.output_scanline));
    // What pads the blocks outside the picture is not compared.
    for (size_t c = 0; c < planes.size(); ++c) {
      const jpeg_component_info& it = info_.comp_info[c];
      const auto& rows = planes[c].storage;
      for (size_t y = 0; y < rows.size() &&
                         imcu_row * rows.size() + y < it.downsampled_height;
           ++y) {
        NoteSamples("raw row",
                    Digest(std::span(rows[y]).first(it.downsampled_width)));
      }
    }
  }

  void ReadBlocks() {
    // libjpeg would show its own arrays here, in whatever state its output left
    // them.
    if (Diverge(info_.global_state == kBetweenPasses &&
                info_.input_scan_number == 1))
      return;
    jvirt_barray_ptr* arrays = nullptr;
    if (!Call("read_coefficients", [&] {
          return (arrays = library_.read_coefficients(&info_)) != nullptr;
        }))
      return;
    Note(SavedMarkers(info_));
    for (const jpeg_component_info& it : Components(info_)) {
      // libjpeg drops the coefficients that the output parameters have no use
      // for.
      if (info_.scale_num != info_.scale_denom || !it.component_needed)
        continue;
      uint64_t digest = 0;
      for (JDIMENSION y = 0; y < it.height_in_blocks; ++y) {
        JBLOCKARRAY rows = info_.mem->access_virt_barray(
            libjpeg::Common(info_), arrays[it.component_index], y, 1, FALSE);
        digest = Mix(digest ^ Digest({reinterpret_cast<const uint8_t*>(rows[0]),
                                      it.width_in_blocks * sizeof(JBLOCK)}));
      }
      NoteSamples("blocks", digest);
    }
  }

  void FinishOutput() {
    if (Call("finish_output", [&] { return library_.finish_output(&info_); }))
      Note("in scan " + std::to_string(info_.input_scan_number));
  }

  void Finish() {
    if (!Call("finish_decompress",
              [&] { return library_.finish_decompress(&info_); }))
      return;
    Note("ended " + std::to_string(host_.times_ended) + " times, processed " +
         std::to_string(Digest(host_.processed)));
    // A skip to the end leaves the source wherever it was.
    if (skipped_) return host_.Rewind();
    Note("at byte " + std::to_string(host_.position()));
  }

  void Abort() {
    jpeg_abort_decompress(&info_);
    host_.Rewind();
    tables_only_ = false;
    // How far each library had read before does not show in the next picture.
    host_.processed.clear();
  }

  void NewColormap() {
    Call("new_colormap", [&] { return (library_.new_colormap(&info_), true); });
  }

  void Misbehave() {
    const int how = random_.Between(0, 3);
    if (Diverge(true)) return;
    if (how == 0) host_.jump_on_warning = true;
    if (how == 1) impatient_ = true;
    if (how == 2) info_.quantize_colors = info_.global_state == kReady;
    if (how == 3) info_.mem->max_memory_to_use = 20000;
  }

  const Library& library_;
  Host host_;
  jpeg_decompress_struct& info_;
  jpeg_progress_mgr progress_ = {};
  Random random_;
  Transcript transcript_;
  bool comparable_ = true;
  int faults_ = 0;
  // Calls that suspend are not always repeated.
  bool impatient_ = false;
  bool tables_only_ = false;
  bool has_processor_ = false;

  // These are about the current picture.
  bool configured_ = false;
  bool cropped_ = false;
  bool skipped_ = false;
  bool samples_comparable_ = true;
};

}  // namespace

Transcript RunClient(const Library& library, std::span<const uint8_t> file,
                     Delivery delivery, uint64_t seed) {
  return Client(library, file, delivery, seed).Run();
}

std::string FirstDifference(std::span<const std::string> ours,
                            std::span<const std::string> theirs) {
  const auto [our_line, their_line] = std::ranges::mismatch(ours, theirs);
  if (our_line == ours.end() && their_line == theirs.end()) return "";
  std::string text;
  for (const std::string& line : std::span(ours.begin(), our_line))
    text += line + "\n";
  return text + "this: " + (our_line != ours.end() ? *our_line : "nothing") +
         "\nthat: " + (their_line != theirs.end() ? *their_line : "nothing");
}

}  // namespace sluice::test::drop_in
