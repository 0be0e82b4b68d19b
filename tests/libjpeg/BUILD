load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "drop_in_test",
    srcs = glob(["*_test.cc"]) + ["reading.h"],
    # LeakSanitizer checks that handlers which jump or throw leave nothing behind.
    tags = ["asan"],
    deps = [
        "//tests/support:decode",
        "//tests/support/drop_in",
        "//tests/support/jpeg",
    ],
)
