// Writes a decode to a stream as PNG or PNM.
//
// The header settles the profile, the pixel format and the crop. Rows then pass
// through up to three stages: a HeldPicture turns them upright, an
// SrgbConverter converts them, and a PictureWriter encodes them. They pass
// straight through, unless the orientation or an unknown height makes them wait
// for the last one.

#ifndef CLI_PICTURE_PICTURE_SINK_H_
#define CLI_PICTURE_PICTURE_SINK_H_

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/picture/memory_meter.h"
#include "cli/picture/picture_writer.h"
#include "cli/picture/srgb_converter.h"
#include "cli/system/output_stream.h"
#include "decoder/output/held_picture.h"
#include "report/findings.h"
#include "sluice/decoder.h"
#include "sluice/sink.h"

namespace sluice::cli {

struct PictureOptions {
  FileFormat format = FileFormat::kPnm;
  bool orient = true;
  Scale scale = Scale::kFull;
  // This is a part of the picture as it is written: scaled, and upright if
  // `orient`.
  std::optional<Region> crop = std::nullopt;
  bool to_srgb = false;
  // Fails where the profile cannot be applied.
  bool strict = false;
  // The limit on the steps of decoding and conversion together. By default
  // conversion needs none: its cost is fixed, but for a constant per pixel.
  std::optional<uint64_t> max_work = std::nullopt;
  bool fancy_upsampling = true;
  bool block_smoothing = true;
};

// Cancels the decode when the stream fails or `meter` refuses.
class PictureSink final : public Sink {
 public:
  PictureSink(const PictureOptions& options, OutputStream& stream,
              MemoryMeter& meter, report::Findings& findings)
      : options_(options),
        stream_(stream),
        meter_(meter),
        findings_(findings) {}

  // Names the decoder whose work counts with the sink's, before the first push.
  void Serve(const Decoder& decoder) { decoder_ = &decoder; }

  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnHeight(uint32_t height) override;
  Flow OnRows(const Rows& rows) override;
  Flow OnMetadata(const Metadata& metadata) override;
  Flow OnWarning(const Warning& warning) override;

  // Ends the file, after a successful decode.
  void Finish();

  // What the user should know about the output, a sentence each.
  const std::vector<std::string>& remarks() const { return remarks_; }

 private:
  void ChooseProfile();
  void SetUpConversion();
  bool ChargeWork(uint64_t steps);
  bool SetUpCrop();
  void FailCrop();
  bool ReserveMemory();
  bool ReserveHeldRows(uint64_t count);

  // These are measured before orientation.
  Size size() const;
  Size uncropped_size() const;
  std::optional<Region> stored_crop() const;

  // Describes the picture as the file has it.
  ImageInfo Written() const;
  // The converter takes a CMYK picture's inks, and else what the file takes.
  PixelFormat ChooseFormat(bool converting) const;
  Bytes ProfileToEmbed();

  Status WriteRows(const Rows& rows);
  Status WriteUpright(uint32_t top, uint32_t height);
  Status Emit(Bytes rows);
  Status EndFile();

  PictureOptions options_;
  OutputStream& stream_;
  MemoryMeter& meter_;
  report::Findings& findings_;
  std::vector<std::string> remarks_;
  const Decoder* decoder_ = nullptr;
  uint64_t work_ = 0;

  ImageInfo info_;
  Request request_;
  Orientation orientation_ = Orientation::kUpright;
  // From the header on, this is empty unless the profile is usable.
  std::string profile_;
  std::optional<uint64_t> profile_offset_;

  // Whether the crop's rows count from a bottom that the header did not tell.
  bool crops_late_ = false;
  // Whether rows wait in `held_` for the last one.
  bool waits_ = false;
  uint64_t reserved_rows_ = 0;

  // `held_` and `writer_` allocate here, with no limit of their own, because
  // their rows are reserved in `meter_` beforehand.
  Budget buffers_{{.max_memory = std::numeric_limits<uint64_t>::max()},
                  nullptr};
  std::optional<HeldPicture> held_;
  std::unique_ptr<SrgbConverter> converter_;
  std::unique_ptr<PictureWriter> writer_;
  // This is the height in the file's header.
  uint32_t declared_height_ = 0;
};

}  // namespace sluice::cli

#endif  // CLI_PICTURE_PICTURE_SINK_H_
