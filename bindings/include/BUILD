load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "headers",
    hdrs = glob(["sluice/**"]),
    strip_include_prefix = "/bindings/include",
    visibility = ["//bindings:__subpackages__"],
)
