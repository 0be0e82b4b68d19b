// What the tests of the C API share.

#ifndef TESTS_C_API_HOST_H_
#define TESTS_C_API_HOST_H_

#include <gtest/gtest.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "sluice/sluice.h"
#include "tests/support/counting_allocator.h"
#include "tests/support/metadata/builder.h"

namespace sluice::test {

template <typename Struct>
Struct Sized() {
  Struct value = {};
  value.struct_size = sizeof(value);
  return value;
}

// A C host that keeps the rows, and a line for each other event.
struct Host {
  explicit Host(const sluice_options* options = nullptr) {
    auto c = Sized<sluice_callbacks>();
    c.user = this;
    c.on_header = [](void* user, const sluice_image_info* header,
                     sluice_request* wanted) {
      Of(user).info = *header;
      *wanted = Of(user).request;
      Of(user).lent_request = wanted;
      return Of(user).in_header();
    };
    c.on_rows = [](void* user, const sluice_rows* rows) {
      Blob& all = rows->preview != 0 ? Of(user).preview : Of(user).pixels;
      for (size_t y = 0; rows->data != nullptr && y < rows->count; ++y) {
        const uint8_t* row = rows->data + y * rows->stride;
        all.insert(all.end(), row, row + rows->row_bytes);
      }
      return Of(user).in_event();
    };
    c.on_picture_end = [](void* user, const sluice_picture_end* end) {
      Of(user).ends.push_back(*end);
      return Of(user).in_event();
    };
    c.on_field = [](void* user, const sluice_field* field) {
      return Of(user).Log(std::string(field->group) + "." + field->name + "=" +
                          (field->type == SLUICE_FIELD_TEXT
                               ? std::string(field->text, field->text_size)
                               : std::to_string(field->integer)));
    };
    c.on_segment = [](void* user, const sluice_segment* segment) {
      return Of(user).Log(segment->name + std::to_string(segment->offset));
    };
    c.on_warning = [](void* user, uint32_t severity, const sluice_problem* w) {
      Of(user).last_code = w->code;
      Of(user).last_was_ordinary = w->ordinary != 0;
      return Of(user).Log(std::to_string(severity) + w->name + " " + w->clause);
    };
    created = sluice_decoder_create(options, &c, &decoder);
  }
  ~Host() { sluice_decoder_destroy(decoder); }

  static Host& Of(void* user) { return *static_cast<Host*>(user); }
  int Log(const std::string& line) {
    log.push_back(line);
    return in_event();
  }
  sluice_status Decode(const Blob& file) const {
    sluice_decoder_push(decoder, file.data(), file.size());
    return sluice_decoder_finish(decoder);
  }
  // Pushes what is left after each pause, and counts the pauses.
  sluice_status DecodeThroughPauses(const Blob& file) {
    for (size_t done = 0; done < file.size();) {
      sluice_decoder_push(decoder, &file[done], file.size() - done);
      done += sluice_decoder_taken(decoder);
      pauses += sluice_decoder_paused(decoder);
    }
    sluice_status status = sluice_decoder_finish(decoder);
    while (sluice_decoder_paused(decoder) != 0) {
      ++pauses;
      status = sluice_decoder_resume(decoder);
    }
    return status;
  }
  int Pause() const { return static_cast<int>(sluice_decoder_pause(decoder)); }
  sluice_problem Error() const {
    auto error = Sized<sluice_problem>();
    EXPECT_EQ(sluice_decoder_error(decoder, &error), SLUICE_OK);
    return error;
  }

  sluice_status created;
  sluice_decoder* decoder = nullptr;
  sluice_request request = Sized<sluice_request>();
  sluice_request* lent_request = nullptr;
  std::function<int()> in_header = [] { return SLUICE_CONTINUE; };
  std::function<int()> in_event = [] { return SLUICE_CONTINUE; };
  int pauses = 0;
  std::vector<sluice_picture_end> ends;
  sluice_image_info info = {};
  Blob pixels;
  Blob preview;
  std::vector<std::string> log;
  uint32_t last_code = 0;
  bool last_was_ordinary = false;
};

inline int AppendToBlob(void* blob, const uint8_t* data, size_t size) {
  auto& all = *static_cast<Blob*>(blob);
  all.insert(all.end(), data, data + size);
  return SLUICE_CONTINUE;
}

inline sluice_options WithAllocator(CountingAllocator& allocator) {
  auto options = Sized<sluice_options>();
  options.allocate = [](void* user, size_t size, size_t alignment) {
    return static_cast<Allocator*>(user)->Allocate(size, alignment);
  };
  options.deallocate = [](void* user, void* block, size_t size, size_t align) {
    static_cast<Allocator*>(user)->Free(block, size, align);
  };
  options.allocator_user = static_cast<Allocator*>(&allocator);
  return options;
}

}  // namespace sluice::test

#endif  // TESTS_C_API_HOST_H_
