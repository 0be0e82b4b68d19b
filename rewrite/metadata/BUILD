load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "metadata",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//cli/picture:__pkg__",
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/metadata",
        "//decoder/syntax",
        "//rewrite/io",
    ],
)
