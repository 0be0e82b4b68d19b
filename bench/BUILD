load("//bazel:defs.bzl", "sluice_dev_binary")

sluice_dev_binary(
    name = "photo_bench",
    srcs = ["photo_bench.cc"],
    deps = [
        "//bench/support",
        "//bench/support:decoders",
        "//tests/support:basics",
        "//third_party:absl_strings",
    ],
)
