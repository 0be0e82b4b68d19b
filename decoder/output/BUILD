load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "output",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//cli/picture:__pkg__",
        "//decoder:__pkg__",
        "//decoder:developers",
        "//decoder/codec:__subpackages__",
        "//decoder/container:__subpackages__",
        "//decoder/metadata:__subpackages__",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/include:headers",
        "//decoder/pixel",
        "//decoder/pixel/color",
    ],
)
