load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "c_api_test",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    deps = [
        "//bindings/c",
        "//tests/support:libjpeg_reference",
        "//tests/support/metadata:builder",
        "//tests/support:recording",
        "//tests/support/rewrite:uploads",
        "//tests/support/spiff",
    ],
)
