sh_test(
    name = "example_test",
    srcs = ["check_example.sh"],
    args = [
        "$(location //examples:motion_jpeg)",
        "$(location //corpus:sample.jpg)",
    ],
    data = [
        "//corpus:sample.jpg",
        "//examples:motion_jpeg",
    ],
)
