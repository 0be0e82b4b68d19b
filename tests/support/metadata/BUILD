load("//bazel:defs.bzl", "sluice_dev_library")

package(default_visibility = ["//decoder:developers"])

sluice_dev_library(
    name = "builder",
    srcs = ["builder.cc"],
    hdrs = ["builder.h"],
    deps = ["//tests/support/jpeg"],
)

sluice_dev_library(
    name = "playback",
    srcs = ["playback.cc"],
    hdrs = ["playback.h"],
    deps = ["//tests/support:decode"],
)
