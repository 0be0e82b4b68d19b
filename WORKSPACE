workspace(name = "sluice")

load("//bazel:repositories.bzl", "sluice_offline_rules")

sluice_offline_rules()
