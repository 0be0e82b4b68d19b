load("//bazel:defs.bzl", "sluice_dev_library")

package(default_visibility = ["//decoder:developers"])

sluice_dev_library(
    name = "bitmap",
    srcs = ["bitmap.cc"],
    hdrs = ["bitmap.h"],
    deps = ["//tests/support:basics"],
)

sluice_dev_library(
    name = "encoders",
    srcs = [
        "fax_encoder.cc",
        "jbig_encoder.cc",
    ],
    hdrs = [
        "fax_encoder.h",
        "jbig_encoder.h",
    ],
    deps = [
        ":bitmap",
        "//decoder/codec/fax",
        "//decoder/codec/jbig",
        "//tests/support/jpeg",
    ],
)

sluice_dev_library(
    name = "page_run",
    srcs = ["page_run.cc"],
    hdrs = ["page_run.h"],
    deps = [
        ":bitmap",
        "//decoder/codec/fax",
        "//decoder/codec/jbig",
    ],
)

sluice_dev_library(
    name = "references",
    srcs = ["references.cc"],
    hdrs = ["references.h"],
    deps = [
        ":bitmap",
        "//decoder/include:headers",
        "//third_party:jbigkit",
        "//third_party:libtiff",
    ],
)
