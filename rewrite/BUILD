load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "rewrite",
    visibility = ["//visibility:public"],
    deps = ["//rewrite/include:headers"],
)
