load("//bazel:defs.bzl", "sluice_library")

filegroup(
    name = "files",
    srcs = glob(["sluice/**"]),
    visibility = ["//visibility:public"],
)

sluice_library(
    name = "headers",
    hdrs = [":files"],
    strip_include_prefix = "/rewrite/include",
    visibility = ["//rewrite:__subpackages__"],
    deps = ["//decoder/include:headers"],
)
