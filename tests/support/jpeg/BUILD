load("//bazel:defs.bzl", "sluice_dev_library")

sluice_dev_library(
    name = "jpeg",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = ["//decoder:developers"],
    deps = ["//tests/support:basics"],
)
