load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "base",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//bindings/c:__pkg__",
        "//bindings/libjpeg:__pkg__",
        "//decoder:__subpackages__",
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
    deps = [
        "//decoder/include:headers",
        "//third_party:absl_headers",
    ],
)
