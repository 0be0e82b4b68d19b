load("//bazel:defs.bzl", "sluice_library")

# scripts/wasm builds the module. This target compiles the same sources for the
# host, which holds them to the project's warnings and rules of visibility.
sluice_library(
    name = "native",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    deps = [
        "//decoder:sluice",
        "//report",
        "//rewrite",
    ],
)
