load("//bazel:defs.bzl", "sluice_dev_library", "sluice_test")

sluice_dev_library(
    name = "rewriting",
    srcs = ["rewriting.cc"],
    hdrs = ["rewriting.h"],
    visibility = ["//decoder:developers"],
    deps = [
        "//rewrite",
        "//tests/support:basics",
    ],
)

sluice_dev_library(
    name = "png_reference",
    srcs = ["png_reference.cc"],
    hdrs = ["png_reference.h"],
    visibility = ["//decoder:developers"],
    deps = [
        "//tests/support:recording",
        "//third_party:png",
    ],
)

sluice_dev_library(
    name = "profiles",
    srcs = ["profiles.cc"],
    hdrs = ["profiles.h"],
    visibility = ["//decoder:developers"],
    deps = [
        "//tests/support:basics",
        "//third_party:lcms2",
    ],
)

sluice_dev_library(
    name = "tiff_files",
    srcs = ["tiff_files.cc"],
    hdrs = ["tiff_files.h"],
    visibility = ["//decoder:developers"],
    deps = [
        "//tests/support:recording",
        "//tests/support/jpeg",
        "//third_party:libtiff",
    ],
)

sluice_test(
    name = "rewrite_test",
    srcs = glob(
        ["*_test.cc"],
        exclude = ["convert*"],
    ),
    deps = [
        ":png_reference",
        ":profiles",
        ":rewriting",
        ":tiff_files",
        "//rewrite/io",
        "//rewrite/jpeg",
        "//rewrite/metadata",
        "//rewrite/png",
        "//tests/metadata:builder",
        "//tests/support:decode",
        "//tests/support:libjpeg_reference",
        "//tests/support/spiff",
        "//tests/support/tiff:builder",
        "//third_party:zlib",
    ],
)

sluice_test(
    name = "convert_test",
    srcs = glob(["convert*"]),
    deps = [
        ":profiles",
        ":rewriting",
        ":tiff_files",
        "//tests/metadata:builder",
        "//tests/support:decode",
        "//tests/support:libjpeg_reference",
        "//tests/support/spiff",
        "//tests/support/tiff:builder",
        "//third_party:charls",
    ],
)
