/** The workloads of the type checker and the language server. */
import { fileURLToPath } from "node:url";
import { TOOLS } from "./tools.ts";
import type { Workload } from "./workload.ts";

/** A register header of 500 lines, with 800 macros, and its data. */
function writeProject(): void {
  const fields = Array.from(
    { length: 8 },
    (_, bit) => ({ name: `f${bit}`, bit, width: 1, ro: bit > 3 }),
  );
  const regs = Array.from({ length: 200 }, (_, n) => ({ name: `r${n}`, offset: 4 * n, fields }));
  const section = (n: number) =>
    `-<:define mask${n}(f)>--<.hex((2 ** f.width - 1) << f.bit)>--<:end>-
-<:for r of regs.filter(({ offset }) => offset % 50 === ${n})>-
#define -<.chip>-_-<.r.name.toUpperCase()>- -<.hex(r.offset)>-
  -<:for f of r.fields>-
    -<:if f.ro && r.offset > ${n}>-
#define -<.r.name>-_-<.f.name>-_RO -<.mask${n}(f)>-
    -<:end>-
  -<:end>-
-<:end>-
/* -<.new URL("https://example.com/${n}").pathname>- */
`;
  const head = "-<:strict>--<const hex = (n: number) => `0x${n.toString(16)}`>-";
  Deno.writeTextFileSync("chip.json", JSON.stringify({ chip: "X1", regs }));
  Deno.writeTextFileSync(
    "chip.rx.h",
    head + Array.from({ length: 50 }, (_, n) => section(n)).join(""),
  );
  Deno.writeTextFileSync("mucgly.json", '{ "files": "chip.rx.h", "data": "chip.json" }');
}

export const EDITOR_WORKLOADS: Record<string, Workload> = {
  "typecheck": () => {
    writeProject();
    return [{ tool: "mucgly", args: ["--typecheck", "--project", "mucgly.json"] }];
  },
  "keystroke": () => {
    writeProject();
    const script = fileURLToPath(new URL("keystroke.ts", import.meta.url));
    const command = [...TOOLS.mucgly.command.slice(0, -1), script];
    const entry = { tool: "mucgly --lsp", command, args: ["chip.rx.h"], timesItself: true };
    return [entry];
  },
};
