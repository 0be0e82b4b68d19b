load("//bazel:defs.bzl", "sluice_dev_library")
load(":defs.bzl", "sluice_seed_generator", "sluice_seeds")

sluice_dev_library(
    name = "main",
    srcs = ["main.cc"],
    hdrs = ["seeds.h"],
    deps = ["//tests/support:basics"],
)

# JPEG files and their entropy decoders.

sluice_seeds(
    name = "jpeg",
    deps = [
        "//fuzz/support:coded_data",
        "//tests/support/jpeg",
    ],
)

sluice_dev_library(
    name = "landscape",
    srcs = ["landscape.cc"],
    hdrs = ["landscape.h"],
    deps = ["//tests/support/jpeg"],
)

sluice_seeds(
    name = "sample",
    deps = [
        ":landscape",
        "//tests/support/jpeg",
        "//tests/support/metadata:builder",
        "//tests/support/spiff",
        "//tests/support/tiff:builder",
    ],
)

# Metadata.

sluice_seeds(
    name = "metadata",
    deps = ["//tests/support/metadata:builder"],
)

# SPIFF.

sluice_seeds(
    name = "spiff",
    deps = [
        "//tests/support/bilevel:encoders",
        "//tests/support/spiff",
    ],
)

# TIFF.

sluice_seeds(
    name = "tiff",
    deps = [
        "//tests/support/tiff:builder",
        "//tests/support/tiff:gap_word",
    ],
)

# Bi-level codecs.

sluice_seeds(
    name = "bilevel",
    deps = ["//tests/support/bilevel:encoders"],
)

# Sanitizing and converting.

sluice_seeds(
    name = "rewrite",
    deps = [
        "//tests/support/metadata:builder",
        "//tests/support/rewrite:profiles",
        "//tests/support/rewrite:tiff_files",
        "//tests/support/rewrite:uploads",
        "//tests/support/spiff",
    ],
)

# The drop-in for libjpeg.

sluice_seeds(
    name = "drop_in",
    deps = ["//tests/support/jpeg"],
)

# Keep this last.
sluice_seed_generator(name = "seeds")
