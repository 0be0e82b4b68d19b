load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "codec",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:__pkg__",
        "//decoder:developers",
        "//decoder/codec:__subpackages__",
        "//decoder/container:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/output",
    ],
)
