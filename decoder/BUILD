load("//bazel:defs.bzl", "sluice_library")

# Who may reach past the public API.
package_group(
    name = "developers",
    packages = [
        "//bench/...",
        "//fuzz/...",
        "//tests/...",
    ],
)

FRONT_DOOR = [
    "decode_image.cc",
    "decoder.cc",
    "driver.cc",
    "driver.h",
    "file_parser.cc",
    "file_parser.h",
    "formats.h",
    "reader.cc",
]

FRONT_DOOR_DEPS = [
    "//decoder/base",
    "//decoder/codec",
    "//decoder/codec/jpeg",
    "//decoder/container:sniff",
    "//decoder/container/jfif",
    "//decoder/include:headers",
]

sluice_library(
    name = "sluice",
    srcs = FRONT_DOOR + ["formats_all.cc"],
    visibility = ["//visibility:public"],
    deps = FRONT_DOOR_DEPS + [
        "//decoder/codec/fax",
        "//decoder/codec/jbig",
        "//decoder/codec/jpeg:rare_processes",
        "//decoder/codec/raw",
        "//decoder/container/spiff",
        "//decoder/container/tiff",
    ],
)

# The same API without SPIFF, TIFF, or arithmetic, lossless and hierarchical JPEG.
sluice_library(
    name = "sluice_web",
    srcs = FRONT_DOOR + ["web/formats_web.cc"],
    visibility = ["//visibility:public"],
    deps = FRONT_DOOR_DEPS,
)

# Add this to use sluice/absl_status.h.
sluice_library(
    name = "absl_status",
    visibility = ["//visibility:public"],
    deps = [
        "//decoder/include:headers",
        "//third_party:absl_status",
    ],
)
