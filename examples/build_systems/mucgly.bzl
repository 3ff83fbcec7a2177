"""A rule that expands a Mucgly template.

The action declares everything that it uses, Deno and Mucgly included, and needs no network. So its
result can be cached, and it can run on a remote executor.
"""

def _mucgly_impl(ctx):
    outputs = ctx.outputs.outs + [ctx.actions.declare_directory(name) for name in ctx.attr.folders]
    args = ctx.actions.args()
    args.add_all(["run", "--allow-read", "--allow-write", "--cached-only", "--no-prompt"])
    args.add_all(["--no-config", "--no-lock", "--node-modules-dir=none", ctx.file.script])
    args.add_all([ctx.file.template, "-o", outputs[0]])
    args.add_all(ctx.files.data, before_each = "--data")
    args.add_all(ctx.attr.args)
    ctx.actions.run(
        executable = ctx.executable.deno,
        arguments = [args],
        inputs = [ctx.file.script, ctx.file.template] + ctx.files.data + ctx.files.srcs,
        outputs = outputs,
        # Deno's cache stays within the action's own folder.
        env = {"DENO_DIR": outputs[0].path + ".deno", "DENO_NO_UPDATE_CHECK": "1"},
        execution_requirements = {"block-network": "1"},
        mnemonic = "Mucgly",
        progress_message = "Expanding " + ctx.file.template.short_path,
    )
    return [DefaultInfo(files = depset(outputs))]

mucgly = rule(
    implementation = _mucgly_impl,
    doc = "Expands a template.",
    attrs = {
        "template": attr.label(allow_single_file = True, mandatory = True),
        "data": attr.label_list(allow_files = True, doc = "Files for --data."),
        "srcs": attr.label_list(allow_files = True, doc = "All else that the template reads."),
        "args": attr.string_list(doc = "Further flags."),
        "outs": attr.output_list(
            mandatory = True,
            allow_empty = False,
            doc = "The template's own output, and then files that it writes with :file.",
        ),
        "folders": attr.string_list(doc = "Folders that :file fills with names from the data."),
        "deno": attr.label(
            default = "//:tools/deno",
            allow_single_file = True,
            executable = True,
            cfg = "exec",
            doc = "Deno, for the platform that runs the action.",
        ),
        "script": attr.label(
            default = "//:tools/main.js",
            allow_single_file = True,
            doc = "The main.js of Mucgly's package.",
        ),
    },
)
