load("//bazel:defs.bzl", "sluice_dev_library", "sluice_test")

sluice_dev_library(
    name = "builder",
    srcs = ["builder.cc"],
    hdrs = ["builder.h"],
    visibility = ["//decoder:developers"],
    deps = ["//tests/support/jpeg"],
)

sluice_test(
    name = "metadata_test",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":builder",
        "//decoder/metadata",
        "//tests/support:recording",
        "//third_party:lcms2",
    ],
)
