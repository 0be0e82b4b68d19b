load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "entropy_test",
    srcs = ["entropy_test.cc"],
    deps = ["//decoder/entropy"],
)
