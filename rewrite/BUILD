load("//bazel:defs.bzl", "sluice_library")

sluice_library(
    name = "rewrite",
    srcs = glob(["*.cc"]),
    visibility = ["//visibility:public"],
    deps = [
        "//decoder/base",
        "//rewrite/convert",
        "//rewrite/include:headers",
        "//rewrite/io",
        "//rewrite/job",
        "//rewrite/sanitize",
    ],
)
