load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "sanitize",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/metadata",
        "//decoder/output",
        "//decoder/syntax",
        "//rewrite/color",
        "//rewrite/container",
        "//rewrite/io",
        "//rewrite/job",
        "//rewrite/jpeg",
        "//rewrite/metadata",
        "//rewrite/pixel",
        "//rewrite/png",
    ],
)
