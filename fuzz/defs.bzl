"""Rules for fuzz targets."""

load("//bazel:defs.bzl", "sluice_dev_binary", "sluice_dev_library", "sluice_plain_test")

def sluice_fuzz_target(name, deps = [], srcs = []):
    """Builds targets/NAME.cc as NAME_fuzzer, and adds it to the replay program.

    Args:
      name: the name given to SLUICE_FUZZ_TARGET.
      deps: what the target calls.
      srcs: further sources.
    """
    sluice_dev_library(
        name = name + "_target",
        srcs = ["targets/" + name + ".cc"] + srcs,
        deps = deps + ["//fuzz/support:target"],
        alwayslink = True,
    )

    # Manual, because it is of use only in an instrumented configuration.
    sluice_dev_binary(
        name = name + "_fuzzer",
        tags = ["manual"],
        deps = [name + "_target", "//fuzz/support:engine_entry"],
    )

def sluice_all_fuzz_targets():
    """Declares `replay` and `fuzzers` over the targets above the call."""
    names = native.existing_rules().keys()
    sluice_plain_test(
        name = "replay",
        data = ["//corpus:inputs"],
        tags = ["asan", "msan"],
        deps = [n for n in names if n.endswith("_target")] + ["//fuzz/support:replay_main"],
    )
    native.filegroup(
        name = "fuzzers",
        testonly = True,
        srcs = [n for n in names if n.endswith("_fuzzer")],
        tags = ["manual"],
    )
