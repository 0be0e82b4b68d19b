load("//bazel:defs.bzl", "sluice_library")

# Builds text and JSON in memory. It has no I/O and no compiled dependency but
# the libraries, so that bindings can share it.
sluice_library(
    name = "report",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//bindings:__subpackages__",
        "//cli:__subpackages__",
        "//decoder:developers",
    ],
    deps = [
        "//decoder:sluice",
        "//rewrite",
    ],
)
