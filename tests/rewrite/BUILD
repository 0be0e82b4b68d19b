load("//bazel:defs.bzl", "sluice_plain_test", "sluice_test")

sluice_test(
    name = "rewrite_test",
    srcs = glob(
        ["*_test.cc"],
        exclude = [
            "convert*",
            "kernels_test.cc",
        ],
    ),
    deps = [
        "//rewrite/io",
        "//rewrite/jpeg",
        "//rewrite/metadata",
        "//rewrite/png",
        "//tests/support:decode",
        "//tests/support:libjpeg_reference",
        "//tests/support/metadata:builder",
        "//tests/support/rewrite:png_reference",
        "//tests/support/rewrite:profiles",
        "//tests/support/rewrite:rewriting",
        "//tests/support/rewrite:tiff_files",
        "//tests/support/rewrite:uploads",
        "//tests/support/spiff",
        "//tests/support/tiff:builder",
        "//third_party:zlib",
    ],
)

sluice_test(
    name = "convert_test",
    srcs = glob(["convert*"]),
    deps = [
        "//tests/support:decode",
        "//tests/support:libjpeg_reference",
        "//tests/support/metadata:builder",
        "//tests/support/rewrite:profiles",
        "//tests/support/rewrite:rewriting",
        "//tests/support/rewrite:tiff_files",
        "//tests/support/spiff",
        "//tests/support/tiff:builder",
        "//third_party:charls",
    ],
)

sluice_plain_test(
    name = "kernels_test",
    srcs = ["kernels_test.cc"],
    tags = [
        "asan",
        "msan",
    ],
    deps = [
        "//rewrite/pixel",
        "//tests/support:basics",
    ],
)
