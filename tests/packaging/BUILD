# `run` tests the installed files. It starts Bazel itself, so it is no target.

sh_test(
    name = "examples_test",
    srcs = ["check_examples.sh"],
    args = [
        "examples",
        "$(location //corpus:sample.jpg)",
    ],
    data = [
        "//corpus:sample.jpg",
        "//examples:decode_to_ppm",
        "//examples:probe",
        "//examples:sanitize",
        "//examples:shrink",
    ],
)
