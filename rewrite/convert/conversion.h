// Converts one file between JFIF, SPIFF and TIFF.
//
// A Conversion is the sink of a decoder. It holds the whole input, and hands
// each event to the parts that collect the picture, the metadata, the
// thumbnails and the notes on what is lost. Nothing is written until the input
// ends. Then the parts form one Contents, which the target's ContainerWriter
// first reviews, adding its own notes, and then writes.

#ifndef REWRITE_CONVERT_CONVERSION_H_
#define REWRITE_CONVERT_CONVERSION_H_

#include <cstdint>
#include <optional>

#include "rewrite/container/contents.h"
#include "rewrite/container/file_writers.h"
#include "rewrite/container/note_list.h"
#include "rewrite/convert/carried_metadata.h"
#include "rewrite/convert/source_siting.h"
#include "rewrite/convert/stream_copy.h"
#include "rewrite/convert/thumbnail_set.h"
#include "rewrite/convert/tiff_losses.h"
#include "rewrite/io/spool.h"
#include "rewrite/job/budgeted_decoder.h"
#include "rewrite/job/job.h"
#include "rewrite/job/loss_notes.h"
#include "rewrite/jpeg/block_store.h"
#include "sluice/converter.h"

namespace sluice::rewrite {

// A DCT picture is coded anew from its coefficients, which joins strips and
// turns a progression into what TIFF allows. Any other stream is copied.
class Conversion final : private Sink {
 public:
  Conversion(Job& job, const ConvertOptions& options);

  Status Push(Bytes chunk);
  Status Finish();

 private:
  Flow OnHeader(const ImageInfo& info, Request& request) override;
  Flow OnHeight(uint32_t height) override;
  Flow OnCoefficients(const CoefficientRow& row) override;
  Flow OnSegment(const Segment& segment) override;
  Flow OnMetadata(const Metadata& metadata) override;
  Flow OnField(const Field& field) override;
  Flow OnScanEnd(const ScanInfo& scan) override;
  Flow OnThumbnail(const ThumbnailInfo& thumbnail) override;
  Flow OnPage(const PageInfo& page) override;
  Flow OnWarning(const Warning& warning) override;

  Status Begin(const ImageInfo& info, Request& request);
  std::optional<Detail> FindObstacleToCopying(const ImageInfo& info) const;
  Status ReadSegment(const Segment& segment);
  Status EncodePicture();
  Status Write(const Contents& contents);
  Status CannotConvert(Detail reason) const;
  Status Reword(const Status& status) const;

  Job* job_;
  ConvertOptions options_;
  ContainerWriter writer_;
  Spool input_;
  CodedImage picture_;
  std::optional<BlockStore> store_;
  StreamCopy copy_;
  // The source is known from the first segment on, and so before the picture's
  // header.
  Container source_ = Container::kJpeg;
  bool coefficients_withheld_ = false;

  // The notes wait for the end, since a refusal makes them pointless.
  NoteList notes_;
  CarriedMetadata metadata_;
  SourceSiting siting_;
  ThumbnailSet thumbnails_;
  TiffLosses tiff_losses_;
  LossNotes shared_losses_;
  BudgetedDecoder decoder_;
};

}  // namespace sluice::rewrite

#endif  // REWRITE_CONVERT_CONVERSION_H_
