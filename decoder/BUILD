# Who may reach past the public API.
package_group(
    name = "developers",
    packages = [
        "//bench/...",
        "//corpus/...",
        "//fuzz/...",
        "//tests/...",
    ],
)
