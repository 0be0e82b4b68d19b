"""The project's C++ rules: one place for language, warning and hardening flags."""

load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library", "cc_test")

_COMMON = [
    "-std=c++20",
    "-Wall",
    "-Wextra",
    "-Wshadow",
    "-Wimplicit-fallthrough",
    "-Wformat=2",
    "-Wvla",
    # Indexing of spans, arrays and vectors is checked in release builds too.
    "-D_GLIBCXX_ASSERTIONS",
    "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST",
]

_PRODUCT = _COMMON + [
    "-fstack-protector-strong",
    "-ftrivial-auto-var-init=zero",
    # A fused multiply-add would make results depend on the CPU.
    "-ffp-contract=off",
] + select({
    "@sluice//bazel:clang": [
        "-Wconversion",
        "-Wno-sign-conversion",
        "-Wunsafe-buffer-usage",
    ],
    "//conditions:default": [],
}) + select({
    "@sluice//bazel:x86_64": [
        "-fcf-protection=full",
        "-fstack-clash-protection",
    ],
    "//conditions:default": [],
})

_LINK_HARDENING = ["-Wl,-z,relro,-z,now,-z,noexecstack"]

def sluice_library(name, copts = [], **kwargs):
    """Library code that ships: hardened, and built without exceptions."""
    cc_library(name = name, copts = _PRODUCT + ["-fno-exceptions"] + copts, **kwargs)

def sluice_binary(name, copts = [], linkopts = [], **kwargs):
    """A program that ships."""
    cc_binary(
        name = name,
        copts = _PRODUCT + ["-fno-exceptions"] + copts,
        linkopts = _LINK_HARDENING + linkopts,
        **kwargs
    )

def sluice_dev_library(name, copts = [], **kwargs):
    """Support code for tests, fuzz targets and benchmarks."""
    cc_library(name = name, copts = _COMMON + copts, testonly = True, **kwargs)

def sluice_dev_binary(name, copts = [], **kwargs):
    """A benchmark, fuzz target or generator."""
    cc_binary(name = name, copts = _COMMON + copts, testonly = True, **kwargs)

def sluice_test(name, deps = [], copts = [], **kwargs):
    """A GoogleTest program. Its own code is not optimised, which halves the build."""
    cc_test(
        name = name,
        copts = _COMMON + ["-O0", "-U_FORTIFY_SOURCE"] + copts,
        deps = deps + ["@sluice//third_party:gtest_main"],
        **kwargs
    )

def sluice_plain_test(name, copts = [], **kwargs):
    """A test with its own main. Unlike the system's GoogleTest, it can run under MSan."""
    cc_test(name = name, copts = _COMMON + copts, **kwargs)
