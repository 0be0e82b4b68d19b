load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "metadata",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:developers",
        "//decoder/container:__subpackages__",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/syntax",
    ],
)
