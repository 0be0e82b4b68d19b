load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "metadata_test",
    srcs = glob(["*_test.cc"]),
    deps = [
        "//decoder/metadata",
        "//tests/support/metadata:builder",
        "//tests/support:recording",
        "//third_party:lcms2",
    ],
)
