load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "io",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//bindings/libjpeg:__pkg__",
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//rewrite/include:headers",
    ],
)
