// Tells a camera's raw file, whose picture is sensor data, from its previews.

#ifndef DECODER_CONTAINER_TIFF_DIRECTORY_RAW_FILE_H_
#define DECODER_CONTAINER_TIFF_DIRECTORY_RAW_FILE_H_

#include "decoder/container/tiff/directory/directory.h"

namespace sluice::tiff {

// Whether `first`, the file's first directory, is that of a raw file.
bool IsRawFile(const FileHeader& header, const Ifd& first);

// Whether `page` only previews a picture that lies elsewhere in the file.
bool IsPreview(const FileHeader& header, bool raw_file, const Ifd& page);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_DIRECTORY_RAW_FILE_H_
