load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "bilevel",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:developers",
        "//decoder/codec:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/codec",
    ],
)
