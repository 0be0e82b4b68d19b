load("//bazel:defs.bzl", "sluice_plain_test", "sluice_test")

sluice_test(
    name = "scalar_kernels_test",
    srcs = ["scalar_kernels_test.cc"],
    deps = [
        "//decoder/pixel",
        "//tests/support:basics",
    ],
)

sluice_plain_test(
    name = "vector_kernels_test",
    srcs = [
        "kernel_comparison.cc",
        "kernel_comparison.h",
        "vector_kernels_test.cc",
    ],
    tags = [
        "asan",
        "msan",
    ],
    deps = [
        "//decoder/pixel",
        "//tests/support:basics",
    ],
)
