load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "syntax",
    hdrs = glob(["*.h"]),
    visibility = [
        "//bindings/libjpeg:__pkg__",
        "//decoder:__subpackages__",
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
)
