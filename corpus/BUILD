package(default_visibility = ["//decoder:developers"])

exports_files(["sample.jpg"])

# One folder for each fuzz target.
filegroup(
    name = "inputs",
    srcs = glob(["*/*"]),
)
