load("//bazel:defs.bzl", "sluice_dev_binary")

# scripts/wasm and scripts/test-arm64 compare other CPUs with these programs' results.

sluice_dev_binary(
    name = "digest",
    srcs = ["digest.cc"],
    deps = [
        "//decoder:sluice",
        "//tests/support:basics",
    ],
)

sluice_dev_binary(
    name = "unpack_seeds",
    srcs = ["unpack_seeds.cc"],
    deps = [
        "//decoder/base",
        "//fuzz/support:coded_data",
        "//fuzz/support:framing",
        "//tests/support:basics",
        "//tests/support/jpeg",
        "//tests/support/spiff",
    ],
)
