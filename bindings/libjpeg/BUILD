load("//bazel:defs.bzl", "sluice_binary", "sluice_library")

sluice_library(
    name = "api",
    srcs = glob(
        ["*.cc"],
        exclude = ["exports.cc"],
    ),
    hdrs = glob(["*.h"]),
    # A program's error handler may throw through these frames.
    copts = ["-funwind-tables"],
    visibility = ["//decoder:developers"],
    deps = [
        "//decoder:sluice",
        "//decoder/base",
        "//decoder/syntax",
        "//report:limit_names",
        "//rewrite/io",
        "//third_party:libjpeg",
    ],
)

# The number is that of the libjpeg ABI.
sluice_binary(
    name = "libsluice-jpeg.so.62",
    srcs = ["exports.cc"],
    copts = ["-funwind-tables"],
    linkopts = [
        "-Wl,-soname,libsluice-jpeg.so.62",
        "-Wl,--version-script=$(location :exports.lds)",
        # Error managers and memory managers keep pointers into the library.
        "-Wl,-z,nodelete",
        # It is loaded into every child process, most of them not written in C++.
        "-l:libstdc++.a",
        "-Wl,--as-needed",
    ],
    linkshared = True,
    visibility = ["//visibility:public"],
    deps = [
        "exports.lds",
        ":api",
    ],
)
