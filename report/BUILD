load("//bazel:defs.bzl", "sluice_library")

# What info, check and sanitize say, as data and JSON, for the command and the
# bindings. It does no I/O. It links no compiled abseil, since it is part of the
# WebAssembly module and Debian builds abseil only for the host.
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
