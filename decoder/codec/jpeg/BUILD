load("//bazel:defs.bzl", "sluice_library")

package(default_visibility = [
    "//decoder:__pkg__",
    "//decoder:developers",
])

sluice_library(
    name = "jpeg",
    srcs = glob(
        [
            "*.cc",
            "dct/*.cc",
        ],
        exclude = ["rare_processes.cc"],
    ),
    hdrs = glob([
        "*.h",
        "dct/*.h",
    ]),
    deps = [
        "//decoder/base",
        "//decoder/codec",
        "//decoder/entropy",
        "//decoder/output",
        "//decoder/pixel",
        "//decoder/syntax",
    ],
)

sluice_library(
    name = "rare_processes",
    srcs = ["rare_processes.cc"] + glob([
        "arithmetic/*",
        "hierarchical/*",
        "lossless/*",
    ]),
    deps = [":jpeg"],
)
