load("//bazel:defs.bzl", "sluice_library")

filegroup(
    name = "files",
    srcs = glob(["sluice/**"]),
    visibility = ["//visibility:public"],
)

sluice_library(
    name = "headers",
    hdrs = [":files"],
    strip_include_prefix = "/decoder/include",
    visibility = [
        "//decoder:__subpackages__",
        "//decoder:developers",
        "//rewrite:__subpackages__",
    ],
)
