load("//bazel:defs.bzl", "sluice_binary", "sluice_library")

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
        "//cli/report",
        "//cli/system",
        "//decoder:sluice",
        "//third_party:absl_headers",
    ],
)

sluice_binary(
    name = "sluice",
    srcs = ["main.cc"],
    # Loading the shared C++ library takes longer than decoding a small picture.
    linkopts = [
        "-static-libstdc++",
        "-static-libgcc",
    ],
    visibility = ["//visibility:public"],
    deps = [
        ":commands",
        "//cli/picture",
        "//cli/report",
        "//cli/system",
        "//decoder:sluice",
    ],
)
