load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "spiff_test",
    srcs = glob(["*.cc"]),
    deps = [
        "//tests/support:decode",
        "//tests/support:libjpeg_reference",
        "//tests/support/bilevel:references",
        "//tests/support/spiff",
        "//third_party:charls",
    ],
)
