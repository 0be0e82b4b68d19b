load("//bazel:defs.bzl", "sluice_dev_binary", "sluice_dev_library")

package(default_visibility = ["//decoder:developers"])

sluice_dev_library(
    name = "mutator",
    srcs = [
        "directories.cc",
        "segments.cc",
    ],
    hdrs = ["mutator.h"],
    deps = [
        "//tests/support:basics",
        "//tests/support/jpeg",
    ],
)

sluice_dev_library(
    name = "libfuzzer_mutator",
    srcs = ["libfuzzer_mutator.cc"],
    deps = [":mutator"],
    alwayslink = True,
)

# afl-fuzz itself loads this, so build it in the default configuration.
sluice_dev_binary(
    name = "afl_mutator.so",
    srcs = ["afl_mutator.cc"],
    linkshared = True,
    deps = [":mutator"],
)
