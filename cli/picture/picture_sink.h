#ifndef CLI_PICTURE_PICTURE_SINK_H_
#define CLI_PICTURE_PICTURE_SINK_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/picture/crop.h"
#include "cli/picture/memory_meter.h"
#include "cli/picture/picture_writer.h"
#include "cli/picture/row_store.h"
#include "cli/picture/srgb_converter.h"
#include "cli/system/output_stream.h"
#include "report/findings.h"
#include "sluice/decoder.h"
#include "sluice/sink.h"

namespace sluice::cli {

struct PictureOptions {
  FileFormat format = FileFormat::kPnm;
  bool orient = true;
  Scale scale = Scale::kFull;
  // Of the picture as it is written: scaled, and upright if `orient`.
  std::optional<Region> crop = std::nullopt;
  bool to_srgb = false;
  // Fails where the profile cannot be applied.
  bool strict = false;
  // The limit on the steps of decoding and conversion together. By default
  // conversion needs none: its cost is fixed, but for a constant per pixel.
  std::optional<uint64_t> max_work = std::nullopt;
};

// Writes a decode to a stream as PNG or PNM. Rows pass straight through, unless
// the orientation or an unknown height makes them wait for the last one. It
// cancels the decode when the stream fails or `meter` refuses.
class PictureSink final : public Sink {
 public:
  PictureSink(const PictureOptions& options, OutputStream& stream,
              MemoryMeter& meter, report::Findings& findings)
      : options_(options),
        stream_(stream),
        meter_(meter),
        findings_(findings) {}

  // Before the first push: the decoder whose work counts with the sink's.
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
  void ChooseFormat(Request& request);
  void ChooseProfile();
  void SetUpConversion();
  bool ChargeWork(uint64_t steps);
  bool SetUpCrop(Request& request);
  void FailCrop();
  bool ReserveMemory();

  // Before orientation.
  Size size() const;
  Size uncropped_size() const;
  std::string_view ProfileToEmbed();
  void BeginFile();
  void Emit(std::span<const uint8_t> rows);
  void EndFile();
  bool WriterFailed();

  PictureOptions options_;
  OutputStream& stream_;
  MemoryMeter& meter_;
  report::Findings& findings_;
  std::vector<std::string> remarks_;
  const Decoder* decoder_ = nullptr;
  uint64_t work_ = 0;

  ImageInfo info_;
  Request request_;
  PixelLayout layout_;
  uint8_t precision_ = 8;
  Orientation orientation_ = Orientation::kUpright;
  // Empty from the header on, unless it is usable.
  std::string profile_;
  std::optional<uint64_t> profile_offset_;

  // Rows that are cropped only when the height is known.
  std::optional<Interval> late_rows_;
  std::optional<RowStore> store_;
  std::unique_ptr<SrgbConverter> converter_;
  std::unique_ptr<PictureWriter> writer_;
  // The height in the file's header.
  uint32_t declared_height_ = 0;
};

}  // namespace sluice::cli

#endif  // CLI_PICTURE_PICTURE_SINK_H_
