load("//bazel:defs.bzl", "sluice_dev_library")

package(default_visibility = ["//decoder:developers"])

sluice_dev_library(
    name = "rewriting",
    srcs = ["rewriting.cc"],
    hdrs = ["rewriting.h"],
    deps = [
        "//rewrite",
        "//tests/support:basics",
    ],
)

sluice_dev_library(
    name = "png_reference",
    srcs = ["png_reference.cc"],
    hdrs = ["png_reference.h"],
    deps = [
        "//tests/support:recording",
        "//third_party:png",
    ],
)

sluice_dev_library(
    name = "profiles",
    srcs = ["profiles.cc"],
    hdrs = ["profiles.h"],
    deps = [
        "//tests/support:basics",
        "//third_party:lcms2",
    ],
)

sluice_dev_library(
    name = "tiff_files",
    srcs = ["tiff_files.cc"],
    hdrs = ["tiff_files.h"],
    deps = [
        "//tests/support:recording",
        "//tests/support/jpeg",
        "//third_party:libtiff",
    ],
)

sluice_dev_library(
    name = "uploads",
    srcs = ["uploads.cc"],
    hdrs = ["uploads.h"],
    deps = [
        "//decoder/include:headers",
        "//tests/support/jpeg",
        "//tests/support/metadata:builder",
    ],
)
