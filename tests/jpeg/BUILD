load("//bazel:defs.bzl", "sluice_plain_test", "sluice_test")

sluice_test(
    name = "jpeg_test",
    srcs = glob(
        ["*_test.cc"],
        exclude = ["cut_test.cc"],
    ),
    deps = [
        "//tests/support:decode",
        "//tests/support:libjpeg_reference",
        "//tests/support/jpeg",
    ],
)

sluice_plain_test(
    name = "cut_test",
    srcs = ["cut_test.cc"],
    tags = [
        "asan",
        "msan",
    ],
    deps = [
        "//tests/support:decode",
        "//tests/support/jpeg",
    ],
)
