package(default_visibility = ["//visibility:public"])

config_setting(
    name = "clang",
    define_values = {"sluice_compiler": "clang"},
)

config_setting(
    name = "x86_64",
    values = {"cpu": "k8"},
)

config_setting(
    name = "unjoined",
    define_values = {"sluice_join": "no"},
)
