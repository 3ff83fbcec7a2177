/**
 * Implements the commands that open and mute outputs, and the members of `Mucgly` that do the same.
 */
import type { Task } from "../../base/task.ts";
import { namesStream } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import type { Expansion } from "../expansion.ts";
import { itemPath } from "../output/item_path.ts";
import type { Macro } from "../../syntax/tokens.ts";

/** Implements `:output`, which opens a file by its path from the working folder. */
export function pushOutput(expansion: Expansion, path: string): void {
  const { job, outputs, macro, environment: { files } } = expansion;
  const output = job.createOutput(path, { by: macro });
  outputs.push(output);
  const { replaces } = output.sink!.file!;
  if (replaces !== undefined && !namesStream(path)) {
    expansion.warn(
      "output again",
      `This replaces "${path}", which is already ${replaces}`,
      "for a file for each item use :file, which refuses a name that comes twice",
    );
  }
  if (files.outDir !== undefined && paths.root(path) === "") {
    expansion.warn(
      "output beside --out-dir",
      `"${path}" starts from the working folder, and not from --out-dir`,
      "use :file, whose names start from the folder of the input's own output",
    );
  }
}

/**
 * The first step of `:file`: closes the file that the previous `:file` opened, if that is still
 * open.
 */
export function* endItem({ job, outputs }: Expansion): Task {
  const output = outputs.takeItem();
  if (!output) return;
  try {
    yield* job.close(output);
  } catch (error) {
    output.discard();
    throw error;
  }
}

/** The second step of `:file`: opens the next file. */
export function startItem({ job, outputs, macro, environment }: Expansion, name: string): void {
  const { outDir } = environment.files;
  const start = job.output.sink?.file?.folder ?? outDir ?? paths.dirname(job.name);
  const path = itemPath(name, start, outDir);
  outputs.push(job.createOutput(path, { by: macro, isItem: true }));
  job.hasItems = true;
}

/** Implements `:block` and `:unblock`. */
export function mute(expansion: Expansion, { name, argument }: Macro): void {
  expansion.outputs.top.muted = name === "block";
  if (argument.trim() === "") return;
  expansion.warn(
    `${name} argument`,
    `":${name}" takes no argument: it ${name === "block" ? "mutes" : "unmutes"} the output`,
    "for a named part of a layout, use :define",
  );
}
