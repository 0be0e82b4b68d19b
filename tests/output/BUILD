load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "output_test",
    srcs = [
        "color_test.cc",
        "delivery_test.cc",
        "output_rig.h",
    ],
    deps = [
        "//decoder/output",
        "//tests/support:recording",
        "//third_party:lcms2",
    ],
)
