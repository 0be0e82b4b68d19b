load("//bazel:defs.bzl", "sluice_dev_library")

package(default_visibility = ["//bench:__pkg__"])

sluice_dev_library(
    name = "support",
    srcs = ["compare.cc"],
    hdrs = ["compare.h"],
    deps = ["//third_party:benchmark"],
)

sluice_dev_library(
    name = "decoders",
    srcs = [
        "decoders.cc",
        "tiled_photo.cc",
    ],
    hdrs = [
        "decoders.h",
        "tiled_photo.h",
    ],
    deps = [
        "//decoder:sluice",
        "//tests/support:basics",
        "//third_party:libjpeg",
    ],
)
