"""Repositories that Debian's Bazel would otherwise download."""

def sluice_offline_rules(checkout = "."):
    """Declares local stand-ins for Bazel's own rule sets.

    Args:
      checkout: the path of this project, from the calling workspace.
    """
    for name in ["rules_cc", "rules_java", "remote_coverage_tools"]:
        native.local_repository(name = name, path = checkout + "/third_party/bazel_stubs")
