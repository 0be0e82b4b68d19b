#include "bindings/libjpeg/api.h"

#include <span>

#include "bindings/libjpeg/icc_profile.h"
#include "bindings/libjpeg/session.h"

namespace sluice::libjpeg {
namespace {

// Calls error_exit if `step` has failed. The handler may have destroyed the
// structure by the time it returns, so nothing may follow but a return.
bool Succeeded(Info& info, Step step) {
  if (step == Step::kFailed) info.err->error_exit(Common(info));
  return step == Step::kDone;
}

template <typename Call>
bool WithSession(Info& info, Call call) {
  Session* session = Session::Of(info);
  return Succeeded(info, session != nullptr ? call(*session) : Step::kFailed);
}

template <typename Call>
bool WithPicture(Info& info, Call call) {
  return WithSession(info,
                     [&](Session& session) { return session.Run(info, call); });
}

Step RequireState(Info& info, State first, State last) {
  return info.global_state >= first && info.global_state <= last
             ? Step::kDone
             : FailState(info);
}

Step Consume(Info& info, Session& session, int& event) {
  if (info.global_state == kStart)
    SLUICE_RETURN_UNLESS_DONE(session.Begin(info));
  return session.Run(
      info, [&](Decompression& it) { return it.ConsumeInput(info, event); });
}

void SetRule(Info& info, int marker, const MarkerRule& rule) {
  WithSession(info, [&](Session& session) {
    MarkerRule* place = session.rules().Find(marker);
    if (place == nullptr) return Fail(info, JERR_UNKNOWN_MARKER, {marker});
    *place = rule;
    return Step::kDone;
  });
}

}  // namespace

int ReadHeader(j_decompress_ptr cinfo, boolean require_image) {
  int event = JPEG_SUSPENDED;
  const bool done = WithSession(*cinfo, [&](Session& session) {
    SLUICE_RETURN_UNLESS_DONE(RequireState(*cinfo, kStart, kInHeader));
    SLUICE_RETURN_UNLESS_DONE(Consume(*cinfo, session, event));
    return event == JPEG_REACHED_EOI && require_image
               ? Fail(*cinfo, JERR_NO_IMAGE)
               : Step::kDone;
  });
  if (!done) return JPEG_SUSPENDED;
  if (event == JPEG_REACHED_SOS) return JPEG_HEADER_OK;
  jpeg_abort(Common(*cinfo));
  return JPEG_HEADER_TABLES_ONLY;
}

int ConsumeInput(j_decompress_ptr cinfo) {
  int event = JPEG_SUSPENDED;
  const bool done = WithSession(*cinfo, [&](Session& session) {
    return Consume(*cinfo, session, event);
  });
  return done ? event : JPEG_SUSPENDED;
}

boolean InputComplete(j_decompress_ptr cinfo) {
  bool complete = false;
  WithSession(*cinfo, [&](const Session& session) {
    complete = session.input_complete();
    return RequireState(*cinfo, kStart, kStopping);
  });
  return complete;
}

boolean HasMultipleScans(j_decompress_ptr cinfo) {
  bool multiple = false;
  WithSession(*cinfo, [&](const Session& session) {
    multiple = session.has_multiple_scans();
    return RequireState(*cinfo, kReady, kStopping);
  });
  return multiple;
}

void CalcOutputDimensions(j_decompress_ptr cinfo) {
  if (Succeeded(*cinfo, RequireState(*cinfo, kReady, kReady)))
    CalculateOutputFields(*cinfo);
}

void SaveMarkers(j_decompress_ptr cinfo, int marker_code,
                 unsigned int length_limit) {
  SetRule(*cinfo, marker_code, {.saved_bytes = length_limit});
}

void SetMarkerProcessor(j_decompress_ptr cinfo, int marker_code,
                        jpeg_marker_parser_method routine) {
  SetRule(*cinfo, marker_code, {.processor = routine});
}

boolean ReadIccProfile(j_decompress_ptr cinfo, JOCTET** icc_data_ptr,
                       unsigned int* icc_data_len) {
  std::span<uint8_t> profile;
  const auto read = [&] {
    if (icc_data_ptr == nullptr || icc_data_len == nullptr)
      return Fail(*cinfo, JERR_BUFFER_SIZE);
    SLUICE_RETURN_UNLESS_DONE(RequireState(*cinfo, kReady, kStopping));
    *icc_data_ptr = nullptr;
    *icc_data_len = 0;
    return JoinIccProfile(*cinfo, profile);
  };
  if (!Succeeded(*cinfo, read())) return FALSE;
  *icc_data_ptr = profile.data();
  *icc_data_len = static_cast<unsigned int>(profile.size());
  return !profile.empty();
}

boolean StartDecompress(j_decompress_ptr cinfo) {
  return WithPicture(*cinfo,
                     [&](Decompression& it) { return it.Start(*cinfo); });
}

boolean StartOutput(j_decompress_ptr cinfo, int scan_number) {
  return WithPicture(*cinfo, [&](Decompression& it) {
    return it.StartOutput(*cinfo, scan_number);
  });
}

void CropScanline(j_decompress_ptr cinfo, JDIMENSION* xoffset,
                  JDIMENSION* width) {
  WithPicture(*cinfo, [&](Decompression& it) {
    if (xoffset == nullptr || width == nullptr)
      return Fail(*cinfo, JERR_BAD_CROP_SPEC);
    return it.CropScanline(*cinfo, *xoffset, *width);
  });
}

JDIMENSION ReadScanlines(j_decompress_ptr cinfo, JSAMPARRAY scanlines,
                         JDIMENSION max_lines) {
  JDIMENSION count = 0;
  WithPicture(*cinfo, [&](Decompression& it) {
    return it.ReadScanlines(*cinfo, scanlines, max_lines, count);
  });
  return count;
}

JDIMENSION SkipScanlines(j_decompress_ptr cinfo, JDIMENSION num_lines) {
  JDIMENSION count = 0;
  WithPicture(*cinfo, [&](Decompression& it) {
    return it.SkipScanlines(*cinfo, num_lines, count);
  });
  return count;
}

JDIMENSION ReadRawData(j_decompress_ptr cinfo, JSAMPIMAGE data,
                       JDIMENSION max_lines) {
  JDIMENSION count = 0;
  WithPicture(*cinfo, [&](Decompression& it) {
    return it.ReadRawData(*cinfo, data, max_lines, count);
  });
  return count;
}

jvirt_barray_ptr* ReadCoefficients(j_decompress_ptr cinfo) {
  jvirt_barray_ptr* arrays = nullptr;
  WithPicture(*cinfo, [&](Decompression& it) {
    return it.ReadCoefficients(*cinfo, arrays);
  });
  return arrays;
}

void NewColormap(j_decompress_ptr cinfo) {
  Succeeded(*cinfo, cinfo->global_state == kBetweenPasses
                        ? Fail(*cinfo, JERR_MODE_CHANGE)
                        : FailState(*cinfo));
}

boolean FinishOutput(j_decompress_ptr cinfo) {
  return WithPicture(
      *cinfo, [&](Decompression& it) { return it.FinishOutput(*cinfo); });
}

boolean FinishDecompress(j_decompress_ptr cinfo) {
  if (!WithPicture(*cinfo,
                   [&](Decompression& it) { return it.Finish(*cinfo); }))
    return FALSE;
  cinfo->src->term_source(cinfo);
  jpeg_abort(Common(*cinfo));
  return TRUE;
}

}  // namespace sluice::libjpeg
