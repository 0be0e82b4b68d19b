load("//bazel:defs.bzl", "sluice_dev_binary")

sluice_dev_binary(
    name = "sanitize_bench",
    srcs = ["sanitize_bench.cc"],
    deps = [
        "//bench/support",
        "//bench/support:decoders",
        "//rewrite",
        "//tests/support:basics",
        "//third_party:libjpeg",
    ],
)

sluice_dev_binary(
    name = "photo_bench",
    srcs = ["photo_bench.cc"],
    deps = [
        "//bench/support",
        "//bench/support:decoders",
        "//tests/support:basics",
        "//third_party:absl_strings",
    ],
)

sluice_dev_binary(
    name = "bilevel_bench",
    srcs = ["bilevel_bench.cc"],
    deps = [
        "//bench/support",
        "//tests/support/bilevel:page_run",
        "//tests/support/bilevel:references",
    ],
)

sluice_dev_binary(
    name = "tiff_bench",
    srcs = ["tiff_bench.cc"],
    deps = [
        "//bench/support",
        "//decoder:sluice",
        "//tests/support/tiff:builder",
        "//tests/support/tiff:hostile_files",
        "//tests/support/tiff:libtiff_reference",
    ],
)

sluice_dev_binary(
    name = "scaling_bench",
    srcs = ["scaling_bench.cc"],
    deps = [
        "//bench/support",
        "//bench/support:decoders",
        "//tests/support:basics",
    ],
)

sluice_dev_binary(
    name = "worst_case_bench",
    srcs = [
        "worst_case_bench.cc",
        "worst_cases.h",
        "worst_container_cases.cc",
        "worst_jpeg_cases.cc",
    ],
    deps = [
        "//bench/support",
        "//bench/support:decoders",
        "//tests/support:basics",
        "//tests/support/bilevel:encoders",
        "//tests/support/jpeg",
        "//tests/support/spiff",
        "//tests/support/tiff:builder",
    ],
)
