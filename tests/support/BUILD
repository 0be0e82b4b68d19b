load("//bazel:defs.bzl", "sluice_dev_library")

package(default_visibility = ["//decoder:developers"])

# Nothing here needs GoogleTest, so fuzz targets and the seed generator use it too.

sluice_dev_library(
    name = "basics",
    srcs = ["files.cc"],
    hdrs = [
        "chunking.h",
        "files.h",
        "random.h",
        "require.h",
    ],
)

sluice_dev_library(
    name = "recording",
    srcs = [
        "counting_allocator.cc",
        "recording.cc",
        "recording_sink.cc",
    ],
    hdrs = [
        "counting_allocator.h",
        "recording.h",
        "recording_sink.h",
    ],
    deps = [
        ":basics",
        "//decoder/base",
        "//decoder/include:headers",
    ],
)

sluice_dev_library(
    name = "decode",
    srcs = ["decode.cc"],
    hdrs = ["decode.h"],
    deps = [
        ":recording",
        "//decoder:sluice",
    ],
)

sluice_dev_library(
    name = "libjpeg_reference",
    srcs = ["libjpeg_reference.cc"],
    hdrs = ["libjpeg_reference.h"],
    deps = [
        ":recording",
        "//tests/support/jpeg",
        "//third_party:libjpeg",
    ],
)
