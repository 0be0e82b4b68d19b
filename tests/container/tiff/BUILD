load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "tiff_test",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    tags = ["asan"],
    deps = [
        "//tests/support:decode",
        "//tests/support:libjpeg_reference",
        "//tests/support/tiff:builder",
        "//tests/support/tiff:hostile_files",
        "//tests/support/tiff:libtiff_reference",
    ],
)
