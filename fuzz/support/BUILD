load("//bazel:defs.bzl", "sluice_dev_library")

package(default_visibility = ["//decoder:developers"])

sluice_dev_library(
    name = "target",
    hdrs = ["target.h"],
    deps = ["//tests/support:basics"],
)

sluice_dev_library(
    name = "oracle",
    srcs = ["oracle.cc"],
    hdrs = ["oracle.h"],
    deps = ["//tests/support:decode"],
)

sluice_dev_library(
    name = "engine_entry",
    srcs = ["engine_entry.cc"],
    linkopts = select({
        ":afl": ["/usr/lib/afl/libAFLDriver.a"],
        ":external": [],
        "//conditions:default": ["-fsanitize=fuzzer"],
    }),
    deps = [":target"],
    alwayslink = True,
)

sluice_dev_library(
    name = "replay_main",
    srcs = ["replay_main.cc"],
    deps = [":target"],
)

config_setting(
    name = "afl",
    define_values = {"fuzz_engine": "afl"},
)

# The engine comes through --linkopt.
config_setting(
    name = "external",
    define_values = {"fuzz_engine": "external"},
)
