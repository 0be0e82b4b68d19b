load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "pixel",
    srcs = glob(["*.cc"]),
    hdrs = glob(
        ["*.h"],
        exclude = ["*-inl.h"],
    ),
    # Highway compiles it once for each CPU target.
    apart = ["vector_kernels.cc"],
    textual_hdrs = glob(["*-inl.h"]),
    visibility = [
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/base",
        "//decoder/output",
        "//decoder/syntax",
        "//rewrite/jpeg",
        "//third_party:highway",
    ],
)
