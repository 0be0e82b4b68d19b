load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "jpeg",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/output",
        "//decoder/syntax",
        "//rewrite/io",
    ],
)
