"""Rules for the programs that write seeds."""

load("//bazel:defs.bzl", "sluice_dev_binary", "sluice_dev_library")

def sluice_seeds(name, deps = []):
    """Adds NAME_seeds.cc to the generator; `bazel run :NAME` runs it alone."""
    sluice_dev_library(
        name = name + "_seeds",
        srcs = [name + "_seeds.cc"],
        deps = deps + [":main"],
        alwayslink = True,
    )
    sluice_dev_binary(name = name, tags = ["manual"], deps = [name + "_seeds"])

def sluice_seed_generator(name):
    """One program for all the sources above the call."""
    sluice_dev_binary(
        name = name,
        deps = [n for n in native.existing_rules().keys() if n.endswith("_seeds")],
    )
