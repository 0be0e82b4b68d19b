load("//bazel:defs.bzl", "sluice_binary", "sluice_library")

package(default_visibility = ["//visibility:public"])

sluice_library(
    name = "c",
    srcs = glob([
        "*.cc",
        "*.h",
    ]),
    deps = [
        "//bindings/include:headers",
        "//decoder:sluice",
        "//decoder/base",
        "//rewrite",
    ],
    # Nothing inside the shared library calls these functions.
    alwayslink = True,
)

# The number changes only with a release that breaks the binary interface.
sluice_binary(
    name = "libsluice.so.0",
    linkopts = [
        "-Wl,-soname,libsluice.so.0",
        "-Wl,--version-script=$(location :exports.lds)",
        "-Wl,--as-needed",
    ],
    linkshared = True,
    deps = [
        "exports.lds",
        ":c",
    ],
)
