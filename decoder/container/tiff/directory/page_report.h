// Tells the sink what the requested page's directory holds.

#ifndef DECODER_CONTAINER_TIFF_DIRECTORY_PAGE_REPORT_H_
#define DECODER_CONTAINER_TIFF_DIRECTORY_PAGE_REPORT_H_

#include "decoder/base/context.h"
#include "decoder/container/tiff/directory/directory.h"
#include "decoder/container/tiff/directory/page_tags.h"

namespace sluice::tiff {

// Emits a segment for each entry, the fields of group "tiff", and XMP.
Status ReportPage(Context& context, const HeldBytes& held,
                  const FileHeader& header, const Ifd& directory,
                  const PageTags& tags);

}  // namespace sluice::tiff

#endif  // DECODER_CONTAINER_TIFF_DIRECTORY_PAGE_REPORT_H_
