load("//bazel:static_library.bzl", "static_library")

package(default_visibility = ["//visibility:public"])

exports_files(["README.md"])

alias(
    name = "sluice",
    actual = "//decoder:sluice",
)

static_library(
    name = "libsluice",
    deps = [
        "//bindings/c",
        "//decoder:sluice",
        "//rewrite",
    ],
)
