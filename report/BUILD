load("//bazel:defs.bzl", "sluice_library")

VISIBILITY = [
    "//bindings:__subpackages__",
    "//cli:__subpackages__",
    "//decoder:developers",
]

# What info, check and sanitize say, as data and JSON, for the command and the
# bindings. It does no I/O. It links no compiled abseil, since it is part of the
# WebAssembly module and Debian builds abseil only for the host.
sluice_library(
    name = "report",
    srcs = glob(["*.cc"]),
    hdrs = glob(
        ["*.h"],
        exclude = ["limit_names.h"],
    ),
    visibility = VISIBILITY,
    deps = [
        ":limit_names",
        "//decoder:sluice",
        "//rewrite",
    ],
)

sluice_library(
    name = "limit_names",
    hdrs = ["limit_names.h"],
    visibility = VISIBILITY,
    deps = ["//decoder:sluice"],
)
