load("//bazel:defs.bzl", "sluice_dev_library")

sluice_dev_library(
    name = "drop_in",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = ["//decoder:developers"],
    deps = [
        "//bindings/libjpeg:api",
        "//tests/support:basics",
        "//tests/support:libjpeg_reference",
    ],
)
