load("//bazel:defs.bzl", "sluice_dev_library")

package(default_visibility = ["//decoder:developers"])

sluice_dev_library(
    name = "builder",
    srcs = [
        "builder.cc",
        "device_pages.cc",
        "old_style_builder.cc",
        "tiff_file.cc",
    ],
    hdrs = [
        "builder.h",
        "device_pages.h",
        "old_style_builder.h",
        "tiff_file.h",
    ],
    deps = [
        "//tests/support:basics",
        "//tests/support/jpeg",
    ],
)

sluice_dev_library(
    name = "libtiff_reference",
    srcs = ["libtiff_reference.cc"],
    hdrs = ["libtiff_reference.h"],
    deps = [
        "//tests/support:basics",
        "//tests/support:recording",
        "//third_party:libtiff",
    ],
)

sluice_dev_library(
    name = "gap_word",
    hdrs = ["gap_word.h"],
)

sluice_dev_library(
    name = "hostile_files",
    srcs = ["hostile_files.cc"],
    hdrs = ["hostile_files.h"],
    deps = [":builder"],
)
