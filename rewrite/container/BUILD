load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "container",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/metadata",
        "//decoder/syntax",
        "//rewrite/io",
        "//rewrite/jpeg",
        "//rewrite/metadata",
    ],
)
