// The two kinds of file that `decode` writes, behind one interface.

#ifndef CLI_PICTURE_PICTURE_WRITER_H_
#define CLI_PICTURE_PICTURE_WRITER_H_

#include <cstdint>
#include <memory>

#include "cli/system/output_stream.h"
#include "decoder/base/budget.h"
#include "rewrite/png/png_writer.h"
#include "sluice/image_info.h"

namespace sluice::cli {

enum class FileFormat : uint8_t { kPng, kPnm };

// Errors of the stream stay in the stream.
class PictureWriter {
 public:
  virtual ~PictureWriter() = default;

  // `info` describes the picture as the file is to have it. PNM takes neither
  // alpha nor `colors`.
  virtual Status Begin(const ImageInfo& info,
                       const rewrite::PngColors& colors) = 0;

  // Takes whole rows in the picture's NarrowestFormat, packed tightly. PNM
  // samples are below 2^precision; PNG samples fill the format's range.
  virtual Status Write(Bytes rows) = 0;

  // Ends the file after `height` rows. If Begin announced more, the stream must
  // be revisable.
  virtual Status Finish(uint32_t height) = 0;
};

std::unique_ptr<PictureWriter> MakePictureWriter(FileFormat format,
                                                 Budget& budget,
                                                 OutputStream& stream);

}  // namespace sluice::cli

#endif  // CLI_PICTURE_PICTURE_WRITER_H_
