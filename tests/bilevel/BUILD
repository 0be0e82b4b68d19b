load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "bilevel_test",
    srcs = glob(["*.cc"]),
    deps = [
        "//tests/support/bilevel:encoders",
        "//tests/support/bilevel:page_run",
        "//tests/support/bilevel:references",
    ],
)
