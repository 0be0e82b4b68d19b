load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "jbig",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:__pkg__",
        "//decoder:developers",
    ],
    deps = [
        "//decoder/base",
        "//decoder/codec",
        "//decoder/codec/bilevel",
        "//decoder/entropy",
    ],
)
