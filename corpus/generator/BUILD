load("//bazel:defs.bzl", "sluice_dev_library")
load(":defs.bzl", "sluice_seed_generator", "sluice_seeds")

sluice_dev_library(
    name = "main",
    srcs = ["main.cc"],
    hdrs = ["seeds.h"],
    deps = ["//tests/support:basics"],
)

# JPEG files and their entropy decoders.

# Metadata.

# SPIFF.

# TIFF.

# Bi-level codecs.

# Sanitizing and converting.

# Keep this last.
sluice_seed_generator(name = "generator")
