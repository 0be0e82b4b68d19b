load("//bazel:defs.bzl", "sluice_library")

# Turns the decoder's rows into a PNG or PNM file.
sluice_library(
    name = "picture",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//cli:__subpackages__",
        "//decoder:developers",
    ],
    deps = [
        "//report",
        "//cli/system",
        "//decoder:sluice",
        "//decoder/output",
        "//rewrite/metadata",
        "//rewrite/png",
        "//third_party:absl_static",
        "//third_party:lcms2",
    ],
)
