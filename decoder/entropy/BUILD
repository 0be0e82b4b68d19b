load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "entropy",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:developers",
        "//decoder/bilevel:__pkg__",
        "//decoder/jpeg:__subpackages__",
    ],
    deps = ["//decoder/base"],
)
