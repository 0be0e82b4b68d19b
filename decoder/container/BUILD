load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "sniff",
    srcs = ["sniff.cc"],
    hdrs = ["sniff.h"],
    visibility = [
        "//decoder:__pkg__",
        "//decoder:developers",
    ],
    deps = ["//decoder/base"],
)
