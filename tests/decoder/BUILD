load("//bazel:defs.bzl", "sluice_plain_test", "sluice_test")

sluice_test(
    name = "decoder_test",
    srcs = glob(
        [
            "*_test.cc",
            "*.h",
        ],
        exclude = ["concurrency_test.cc"],
    ),
    deps = [
        "//tests/support:decode",
        "//tests/support:libjpeg_reference",
        "//tests/support/jpeg",
        "//tests/support/spiff",
        "//tests/support/tiff:builder",
    ],
)

sluice_plain_test(
    name = "concurrency_test",
    srcs = ["concurrency_test.cc"],
    data = ["//corpus:inputs"],
    linkopts = ["-pthread"],
    tags = ["tsan"],
    deps = ["//tests/support:decode"],
)
