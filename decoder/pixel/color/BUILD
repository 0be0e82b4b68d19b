load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "color",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:developers",
        "//decoder/output:__pkg__",
    ],
    deps = ["//decoder/include:headers"],
)
