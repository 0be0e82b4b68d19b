#include "bindings/c/callback_sink.h"

#include <string_view>
#include <variant>

#include "bindings/c/boundary.h"
#include "bindings/c/first_sizes.h"
#include "bindings/c/request.h"
#include "bindings/c/translate.h"

namespace sluice::c {
namespace {

sluice_rows ToCRows(const Rows& rows) {
  return {.struct_size = sizeof(sluice_rows),
          .first = rows.first,
          .count = rows.count,
          .width = rows.width,
          .preview = rows.preview,
          .row_bytes = rows.row_bytes,
          .stride = rows.stride,
          .data = rows.data.empty() ? nullptr : rows.data.data()};
}

void SetValue(const Field& field, sluice_field& out) {
  if (const auto* integer = std::get_if<int64_t>(&field.value)) {
    out.type = SLUICE_FIELD_INTEGER;
    out.integer = *integer;
  } else if (const auto* real = std::get_if<double>(&field.value)) {
    out.type = SLUICE_FIELD_REAL;
    out.real = *real;
  } else if (const auto* flag = std::get_if<bool>(&field.value)) {
    out.type = SLUICE_FIELD_FLAG;
    out.integer = *flag ? 1 : 0;
  } else if (const auto* text = std::get_if<std::string_view>(&field.value)) {
    out.type = SLUICE_FIELD_TEXT;
    out.text = text->empty() ? "" : text->data();
    out.text_size = text->size();
  }
}

}  // namespace

bool CallbackSink::Pause() {
  if (phase_ == Phase::kIdle) return false;
  phase_ = Phase::kPausing;
  return true;
}

Flow CallbackSink::OnHeader(const ImageInfo& info, Request& request) {
  const WithRoom<sluice_image_info> c_info = {ToC(info)};
  WithRoom<sluice_request> c_request = {EmptyStruct<sluice_request>()};
  // A program may copy the request and pass the copy to sluice_output_layout,
  // so the size must not exceed that of the program's own struct.
  if (callbacks_.struct_size == FirstSize(&callbacks_)) {
    c_request.value.struct_size = FirstSize(&c_request.value);
  }
  const Flow flow = Call(callbacks_.on_header, &c_info.value, &c_request.value);
  if (flow == Flow::kCancel) return flow;
  if (!IsAllZero(c_request.room)) {
    latch_.Keep(BadArgument("the request sets a member of a later release"));
    return Flow::kCancel;
  }
  // The struct is ours, whatever the callback assigned to it.
  c_request.value.struct_size = sizeof(sluice_request);
  const Result<Request> answer = ToRequest(&c_request.value);
  if (!answer.ok()) {
    latch_.Keep(answer.status());
    return Flow::kCancel;
  }
  request = *answer;
  return flow;
}

Flow CallbackSink::OnHeight(uint32_t height) {
  return Call(callbacks_.on_height, height);
}

Flow CallbackSink::OnRows(const Rows& rows) {
  const sluice_rows event = ToCRows(rows);
  return Call(callbacks_.on_rows, &event);
}

Flow CallbackSink::OnPlaneRows(uint8_t component, const Rows& rows) {
  const sluice_rows event = ToCRows(rows);
  return Call(callbacks_.on_plane_rows, component, &event);
}

Flow CallbackSink::OnCoefficients(const CoefficientRow& row) {
  const sluice_coefficients event = {
      .struct_size = sizeof(event),
      .component = row.component,
      .block_row = row.block_row,
      .first_block = row.first_block,
      .block_count = static_cast<uint32_t>(row.coefficients.size() / 64),
      .coefficients = row.coefficients.data(),
      .quantizers = row.quantizers.data()};
  return Call(callbacks_.on_coefficients, &event);
}

Flow CallbackSink::OnDamagedRows(uint32_t first, uint32_t count) {
  return Call(callbacks_.on_damaged_rows, first, count);
}

Flow CallbackSink::OnScanEnd(const ScanInfo& scan) {
  const sluice_scan event = {
      .struct_size = sizeof(event),
      .offset = scan.offset,
      .end_offset = scan.end_offset,
      .index = scan.index,
      .spectral_start = scan.spectral_start,
      .spectral_end = scan.spectral_end,
      .approximation_high = scan.approximation_high,
      .approximation_low = scan.approximation_low,
      .restart_interval = scan.restart_interval,
      .preview_ready = scan.preview_ready,
      .component_count = static_cast<uint32_t>(scan.components.size()),
      .components = scan.components.data()};
  return Call(callbacks_.on_scan_end, &event);
}

Flow CallbackSink::OnSegment(const Segment& segment) {
  if (callbacks_.on_segment == nullptr) return Flow::kContinue;
  const Name name(segment.name);
  const sluice_segment event = {.struct_size = sizeof(event),
                                .kind = static_cast<uint32_t>(segment.kind),
                                .tag = segment.tag,
                                .name = name.c_str(),
                                .offset = segment.offset,
                                .size = segment.size,
                                .payload = segment.payload.data(),
                                .payload_size = segment.payload.size()};
  return Call(callbacks_.on_segment, &event);
}

Flow CallbackSink::OnMetadata(const Metadata& metadata) {
  const sluice_metadata event = {.struct_size = sizeof(event),
                                 .kind = static_cast<uint32_t>(metadata.kind),
                                 .offset = metadata.offset,
                                 .data = metadata.data.data(),
                                 .size = metadata.data.size()};
  return Call(callbacks_.on_metadata, &event);
}

Flow CallbackSink::OnField(const Field& field) {
  if (callbacks_.on_field == nullptr) return Flow::kContinue;
  const Name group(field.group);
  const Name name(field.name);
  auto event = EmptyStruct<sluice_field>();
  event.group = group.c_str();
  event.name = name.c_str();
  event.index = field.index;
  SetValue(field, event);
  return Call(callbacks_.on_field, &event);
}

Flow CallbackSink::OnThumbnail(const ThumbnailInfo& thumbnail) {
  const Name source(thumbnail.source);
  const Name coding(thumbnail.coding);
  const sluice_thumbnail event = {.struct_size = sizeof(event),
                                  .index = thumbnail.index,
                                  .width = thumbnail.width,
                                  .height = thumbnail.height,
                                  .source = source.c_str(),
                                  .coding = coding.c_str(),
                                  .offset = thumbnail.offset,
                                  .data = thumbnail.data.data(),
                                  .size = thumbnail.data.size()};
  return Call(callbacks_.on_thumbnail, &event);
}

Flow CallbackSink::OnPage(const PageInfo& page) {
  const Name compression(page.compression);
  const sluice_page event = {.struct_size = sizeof(event),
                             .index = page.index,
                             .width = page.width,
                             .height = page.height,
                             .compression = compression.c_str(),
                             .offset = page.offset};
  return Call(callbacks_.on_page, &event);
}

Flow CallbackSink::OnWarning(const Warning& warning) {
  if (callbacks_.on_warning == nullptr) return Flow::kContinue;
  const sluice_problem event = ToC(warning);
  return Call(callbacks_.on_warning, static_cast<uint32_t>(warning.severity()),
              &event);
}

Flow CallbackSink::OnPictureEnd(const PictureEnd& end) {
  const sluice_picture_end event = {.struct_size = sizeof(event),
                                    .offset = end.offset,
                                    .end_offset = end.end_offset,
                                    .index = end.index,
                                    .damaged = end.damaged};
  return Call(callbacks_.on_picture_end, &event);
}

}  // namespace sluice::c
