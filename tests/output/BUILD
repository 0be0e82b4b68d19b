load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "output_test",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    deps = [
        "//decoder:sluice",
        "//decoder/output",
        "//tests/support:libjpeg_reference",
        "//tests/support:recording",
        "//tests/support/jpeg",
        "//third_party:lcms2",
    ],
)
