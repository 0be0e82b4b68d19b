load("//bazel:defs.bzl", "sluice_library")

# Files, processes and the sandbox. Knows nothing of pictures.
sluice_library(
    name = "system",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = [
        "//cli:__subpackages__",
        "//decoder:developers",
    ],
    deps = [
        "//third_party:absl_headers",
        "//third_party:seccomp",
    ],
)
