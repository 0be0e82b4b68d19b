load(":defs.bzl", "sluice_all_fuzz_targets", "sluice_fuzz_target")

# JPEG files and their entropy decoders.

sluice_fuzz_target(
    name = "jfif",
    deps = [
        "//fuzz/support:oracle",
        "//tests/support/metadata:playback",
    ],
)

sluice_fuzz_target(
    name = "huffman",
    deps = ["//fuzz/support:coded_data"],
)

sluice_fuzz_target(
    name = "arithmetic",
    deps = ["//fuzz/support:coded_data"],
)

sluice_fuzz_target(
    name = "lossless",
    deps = ["//fuzz/support:coded_data"],
)

sluice_fuzz_target(
    name = "libjpeg",
    deps = [
        "//fuzz/support:oracle",
        "//tests/support:libjpeg_reference",
    ],
)

# Metadata.

sluice_fuzz_target(
    name = "metadata",
    deps = [
        "//fuzz/support:framing",
        "//fuzz/support:oracle",
        "//tests/support/jpeg",
    ],
)

# SPIFF.

sluice_fuzz_target(
    name = "spiff",
    deps = ["//fuzz/support:oracle"],
)

# TIFF.

sluice_fuzz_target(
    name = "tiff",
    deps = [
        "//fuzz/support:framing",
        "//fuzz/support:oracle",
    ],
)

# Bi-level codecs.

sluice_fuzz_target(
    name = "fax",
    deps = ["//fuzz/support:page_oracle"],
)

sluice_fuzz_target(
    name = "jbig",
    deps = ["//fuzz/support:page_oracle"],
)

# Sanitizing and converting.

sluice_fuzz_target(
    name = "sanitize",
    deps = [
        "//fuzz/support:oracle",
        "//tests/support/rewrite:png_reference",
        "//tests/support/rewrite:rewriting",
    ],
)

# The public interfaces.

sluice_fuzz_target(
    name = "c_api",
    deps = [
        "//bindings/c",
        "//tests/support:recording",
    ],
)

sluice_fuzz_target(
    name = "drop_in",
    deps = ["//tests/support/drop_in"],
)

# Keep this last.
sluice_all_fuzz_targets(not_under_msan = [
    "drop_in",
    "libjpeg",
])
