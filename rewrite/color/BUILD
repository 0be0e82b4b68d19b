load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "color",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//rewrite/metadata",
        "//rewrite/pixel",
    ],
)
