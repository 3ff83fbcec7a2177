/** Connects the RDoc converter to Mucgly's files and messages. */
import { Fault } from "../../base/fault.ts";
import { RdocError } from "../../rdoc/markup/error.ts";
import type { ParseOptions } from "../../rdoc/markup/options.ts";
import { render, type RenderOptions } from "../../rdoc/markup/render.ts";
import { remark } from "../diagnostics.ts";
import type { Environment } from "../environment.ts";
import type { Expansion } from "../expansion.ts";

/**
 * Makes the function that reads RDoc's `:include:` files. They are sought like any file that the
 * template `file` reads.
 */
export function rdocIncludes(environment: Environment, file: string): ParseOptions["include"] {
  return (name, from) => {
    const found = environment.files.text(environment.find("include", name, { name: from ?? file }));
    return { name: found.file, text: found.text };
  };
}

/**
 * Returns the message and the hint for an RDoc error. If a failed read caused the error, they are
 * those of the read.
 */
export function rdocProblem({ message, cause }: RdocError): { message: string; hint?: string } {
  return cause instanceof Fault ? { message: cause.message, hint: cause.hint } : { message };
}

/** Implements `Mucgly.rdoc`. */
export function renderRdoc(expansion: Expansion, text: string, options?: RenderOptions): string {
  const { environment } = expansion;
  const where = (line: number, file?: string) => `(line ${line} of ${file ?? "the RDoc text"})`;
  try {
    return render(text, {
      include: rdocIncludes(environment, expansion.input.name),
      warn: (message, line, file) =>
        environment.options.warn(remark(`${message} ${where(line, file)}`, expansion)),
      ...options,
    });
  } catch (cause) {
    if (!(cause instanceof RdocError)) throw cause;
    const { message, hint } = rdocProblem(cause);
    throw new Fault(`${message} ${where(cause.line, cause.file)}`, { hint, cause });
  }
}
