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
    # g++ takes the joined sources for headers, and warns of their local types.
    "//conditions:default": [
        "-Wno-unknown-warning-option",
        "-Wno-subobject-linkage",
        # It does not see that a coroutine's templated operator new has its match.
        "-Wno-mismatched-new-delete",
    ],
}) + select({
    "@sluice//bazel:x86_64": [
        "-fcf-protection=full",
        "-fstack-clash-protection",
    ],
    "//conditions:default": [],
})

_LINK_HARDENING = ["-Wl,-z,relro,-z,now,-z,noexecstack"]

def _joined(name, srcs, deps = [], apart = [], testonly = False, **kwargs):
    """Returns a rule's arguments, with its C++ sources as one translation unit.

    Most of a source's compile time goes into the standard headers, and CI builds
    the project in several configurations, so this makes it about three times
    faster. File-local names must therefore differ within a target.
    `--config=unjoined` compiles each source on its own instead.
    """
    parts = [s for s in srcs if s.endswith(".cc") and s not in apart] if type(srcs) == "list" else []
    if len(parts) > 1:
        native.genrule(
            name = name + "_join",
            outs = [name + "_joined.cc"],
            cmd = "printf '#include \"%s/%%s\"\\n' %s >$@" % (native.package_name(), " ".join(parts)),
        )
        cc_library(name = name + "_parts", textual_hdrs = parts, visibility = ["//visibility:private"])
        srcs = [s for s in srcs if s not in parts] + select({
            "@sluice//bazel:unjoined": parts,
            "//conditions:default": [name + "_joined.cc"],
        })
        deps = deps + [name + "_parts"]
    return dict(name = name, srcs = srcs, deps = deps, testonly = testonly, **kwargs)

def sluice_library(name, srcs = [], copts = [], **kwargs):
    """Library code that ships: hardened, and built without exceptions."""
    cc_library(copts = _PRODUCT + ["-fno-exceptions"] + copts, **_joined(name, srcs, **kwargs))

def sluice_binary(name, srcs = [], copts = [], linkopts = [], **kwargs):
    """A program that ships."""
    cc_binary(
        copts = _PRODUCT + ["-fno-exceptions"] + copts,
        linkopts = _LINK_HARDENING + linkopts,
        **_joined(name, srcs, **kwargs)
    )

def sluice_dev_library(name, srcs = [], copts = [], **kwargs):
    """Support code for tests, fuzz targets and benchmarks."""
    cc_library(copts = _COMMON + copts, **_joined(name, srcs, testonly = True, **kwargs))

def sluice_dev_binary(name, srcs = [], copts = [], **kwargs):
    """A benchmark, fuzz target or generator."""
    cc_binary(copts = _COMMON + copts, **_joined(name, srcs, testonly = True, **kwargs))

def sluice_test(name, srcs = [], deps = [], copts = [], **kwargs):
    """A GoogleTest program. Its own code is not optimised, which halves the build."""
    deps = deps + ["@sluice//third_party:gtest_main"]
    cc_test(
        copts = _COMMON + ["-O0", "-U_FORTIFY_SOURCE"] + copts,
        **_joined(name, srcs, deps, testonly = True, **kwargs)
    )

def sluice_plain_test(name, srcs = [], copts = [], **kwargs):
    """A test with its own main. Unlike the system's GoogleTest, it can run under MSan."""
    cc_test(copts = _COMMON + copts, **_joined(name, srcs, testonly = True, **kwargs))
