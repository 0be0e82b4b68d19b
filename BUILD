package(default_visibility = ["//visibility:public"])

exports_files(["README.md"])

alias(
    name = "sluice",
    actual = "//decoder:sluice",
)
