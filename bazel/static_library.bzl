"""Gathers libraries and all they depend on into one archive, for installing."""

def _static_library(ctx):
    toolchain = ctx.attr._toolchain[cc_common.CcToolchainInfo]
    merged = cc_common.merge_cc_infos(cc_infos = [dep[CcInfo] for dep in ctx.attr.deps])
    objects = []
    for linker_input in merged.linking_context.linker_inputs.to_list():
        for library in linker_input.libraries:
            objects.extend(library.pic_objects or library.objects)

    archive = ctx.actions.declare_file(ctx.label.name + ".a")
    ctx.actions.run(
        executable = toolchain.ar_executable,
        # "q" keeps objects of the same name from different directories.
        arguments = [ctx.actions.args().add("qcsD", archive).add_all(objects)],
        inputs = depset(objects, transitive = [toolchain.all_files]),
        outputs = [archive],
        mnemonic = "Archive",
    )
    return DefaultInfo(files = depset([archive]))

static_library = rule(
    implementation = _static_library,
    attrs = {
        "deps": attr.label_list(providers = [CcInfo]),
        "_toolchain": attr.label(default = "@bazel_tools//tools/cpp:current_cc_toolchain"),
    },
)
