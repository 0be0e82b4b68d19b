load("//bazel:defs.bzl", "sluice_binary", "sluice_library")

exports_files(["sluice.1"])

sluice_library(
    name = "commands",
    srcs = glob(
        ["*.cc"],
        exclude = ["main.cc"],
    ),
    hdrs = glob(["*.h"]),
    visibility = ["//decoder:developers"],
    deps = [
        "//cli/picture",
        "//cli/system",
        "//decoder:sluice",
        "//report",
        "//rewrite",
        "//third_party:absl_static",
    ],
)

sluice_binary(
    name = "sluice",
    srcs = ["main.cc"],
    # Loading the shared C++ library takes longer than decoding a small picture.
    linkopts = [
        "-l:libstdc++.a",
        "-static-libgcc",
        "-Wl,--as-needed",
    ],
    visibility = ["//visibility:public"],
    deps = [
        ":commands",
        "//cli/picture",
        "//cli/system",
        "//decoder:sluice",
        "//report",
        "//third_party:absl_static",
    ],
)
