load("//bazel:defs.bzl", "sluice_test")

sluice_test(
    name = "sandbox_test",
    srcs = ["sandbox_test.cc"],
    deps = ["//cli/system"],
)

# These drive the real command.
[
    sh_test(
        name = source[:-len(".py")],
        srcs = [source],
        data = [
            "command.py",
            "pictures.py",
            "//bindings/libjpeg:libsluice-jpeg.so.62",
            "//cli:sluice",
            "//cli:sluice.1",
            "//corpus:sample.jpg",
            "//docs:command.md",
            "//docs:json.md",
            "//examples:upload_server.py",
        ],
    )
    for source in glob(["*_test.py"])
]
