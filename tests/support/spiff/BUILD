load("//bazel:defs.bzl", "sluice_dev_library")

sluice_dev_library(
    name = "spiff",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = ["//decoder:developers"],
    deps = ["//tests/support/jpeg"],
)
