load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "container_test",
    srcs = glob(["*_test.cc"]),
    deps = [
        "//decoder/container:sniff",
        "//tests/support:decode",
        "//tests/support:libjpeg_reference",
        "//tests/support/metadata:builder",
        "//tests/support/metadata:playback",
        "//tests/support/spiff",
        "//tests/support/tiff:builder",
    ],
)
