load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "base_test",
    srcs = ["base_test.cc"],
    deps = [
        "//decoder:absl_status",
        "//decoder/base",
        "//tests/support:recording",
    ],
)
