load("//bazel:defs.bzl", "sluice_dev_binary")

genrule(
    name = "extract",
    srcs = ["//:README.md"],
    outs = ["example.cc"],
    cmd = "sed -n '/^```cpp/,/^```/{/^```/!p}' $< >$@",
)

sluice_dev_binary(
    name = "example",
    srcs = ["example.cc"],
    deps = ["//decoder:sluice"],
)

# The smaller library must link, and serve the same program.
sluice_dev_binary(
    name = "example_web",
    srcs = ["example.cc"],
    deps = ["//decoder:sluice_web"],
)

sh_test(
    name = "readme_test",
    srcs = ["readme_test.sh"],
    data = [
        ":example",
        ":example_web",
        "//corpus:sample.jpg",
    ],
)
