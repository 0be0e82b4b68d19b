load("//bazel:defs.bzl",
        "sluice_library")

sluice_library(
    name = "png",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//cli/picture:__pkg__",
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/output",
        "//rewrite/io",
        "//rewrite/metadata",
        "//third_party:zlib",
    ],
)
