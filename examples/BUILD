load("@rules_cc//cc:defs.bzl", "cc_binary")

package(default_visibility = ["//tests:__subpackages__"])

exports_files(["upload_server.py"])

WARNINGS = [
    "-Wall",
    "-Wextra",
    "-pedantic",
]

[
    cc_binary(
        name = name,
        srcs = [name + ".c"],
        copts = WARNINGS + ["-std=c99"],
        deps = ["//bindings/c"],
    )
    for name in [
        "decode_to_ppm",
        "sanitize",
    ]
]

[
    cc_binary(
        name = name,
        srcs = [name + ".cc"],
        copts = WARNINGS + ["-std=c++20"],
        deps = ["//:sluice"],
    )
    for name in [
        "browser",
        "motion_jpeg",
        "probe",
        "shrink",
    ]
]
