load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "job",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder:sluice",
        "//decoder/base",
        "//rewrite/include:headers",
        "//rewrite/io",
    ],
)
