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

sh_test(
    name = "browser_test",
    srcs = ["check_browser.sh"],
    args = ["$(location //examples:browser)"],
    data = ["//examples:browser"],
)

sh_test(
    name = "motion_jpeg_test",
    srcs = ["check_motion_jpeg.sh"],
    args = [
        "$(location //examples:motion_jpeg)",
        "$(location //corpus:sample.jpg)",
    ],
    data = [
        "//corpus:sample.jpg",
        "//examples:motion_jpeg",
    ],
)
