import { Fault } from "../base/fault.ts";
import { Late } from "../base/late.ts";
import { drive, type Eventual, type Task, wait } from "../base/task.ts";
import { VERSION } from "../base/version.ts";
import type { RenderOptions } from "../rdoc/mod.ts";
import { type Hooks, pairsOf } from "../syntax/hooks.ts";
import type { CustomCommand } from "./commands.ts";
import { explain, remark, remember } from "./diagnostics.ts";
import { Input } from "./input.ts";
import type { Mucgly } from "./mucgly.ts";
import { processFile } from "./process_file.ts";
import { escapeHtml, quoteC, quoteShell } from "./output/quoting.ts";
import type { Session } from "./session.ts";
import { textSource } from "./source.ts";

const RDOC = new Late(import.meta.resolve("./rdoc.ts"), () => import("./rdoc.ts"));

/** The members of `Mucgly`. Each acts on the expansion whose code calls it. */
export function createMembers(session: Session): Record<keyof Mucgly, unknown> {
  const here = () => session.current;
  const find = (verb: string, path: unknown) => session.find(verb, string(path), here().input);
  const changeHooks = (change: (hooks: Hooks) => Hooks) => {
    const { input } = here();
    input.hooks = change(input.hooks);
  };

  /** The macro ends only once `result` is there, whether or not its code awaits it. */
  const beforeMacroEnds = <T>(result: Eventual<T>): Eventual<T> => {
    if (!(result instanceof Promise)) return result;
    const settled = result.then(() => {}, () => {});
    here().input.errands.push({ run: () => wait(settled) });
    // A new promise, so that a failure which the code ignores is still reported.
    return result.then((value) => value);
  };

  return {
    write: (value: unknown) => here().write(value),
    puts(...values: unknown[]) {
      const x = here();
      if (values.length > 0) x.write(values[0]);
      x.write(x.job.lineEnding);
    },
    pushoutput: (path: unknown) => here().outputs.push(here().job.createOutput(string(path))),
    closeoutput() {
      const closed = drive(here().job.close(here().outputs.popFile()));
      if (closed) here().input.errands.push({ run: () => wait(closed) });
    },
    block: () => void (here().outputs.top.muted = true),
    unblock: () => void (here().outputs.top.muted = false),

    pushinput(path: unknown) {
      const found = find("include", path);
      const run = () => here().include(found);
      here().input.errands.push({ run, cancel: () => found.reader.close() });
    },
    closeinput: () => void (here().input.closing = true),
    source: (path: unknown) => beforeMacroEnds(drive(session.source(string(path), here().input))),

    sethook: (beg: unknown, end: unknown) =>
      changeHooks((hooks) => hooks.withPair(string(beg), string(end))),
    sethookbeg: (beg: unknown) => changeHooks((hooks) => hooks.withPair(string(beg), hooks.end)),
    sethookend: (end: unknown) => changeHooks((hooks) => hooks.withPair(hooks.beg, string(end))),
    sethookesc: (esc: unknown) => changeHooks((hooks) => hooks.withEscape(string(esc))),
    seteater: (eater: unknown) => changeHooks((hooks) => hooks.withEater(string(eater ?? ""))),
    multihook: (...values: unknown[]) => changeHooks((hooks) => hooks.withPairs(pairsOf(values))),

    get hookbeg() {
      return here().input.hooks.beg;
    },
    get hookend() {
      return here().input.hooks.end;
    },
    get hookesc() {
      return here().input.hooks.esc;
    },
    get ifilename() {
      return here().input.name;
    },
    get ilinenumber() {
      return here().macro?.lastLine ?? 1;
    },
    get ofilename() {
      return here().outputs.file.sink?.name ?? "<TEXT>";
    },
    get olinenumber() {
      return here().outputs.file.line;
    },
    get version() {
      return VERSION;
    },

    warn: (text: unknown) => session.options.warn(remark(here().textOf(text), here())),
    error(text: unknown) {
      throw new Fault(here().textOf(text), { location: here().macro?.location });
    },

    readfile: (path: unknown) => session.workspace.text(find("read", path)).text,
    load: (path: unknown, options?: unknown) => session.workspace.data(find("load", path), options),
    capture: (fn: unknown) => here().collect(() => call(callable(fn))),
    expand(text: unknown) {
      const x = here();
      const input = new Input(x.input.name, x.input.hooks, x.caller("called"));
      const source = textSource("<TEXT>", string(text));
      return beforeMacroEnds(x.collect((child) => child.read(input, source)));
    },
    processfile(input: unknown, output: unknown) {
      const target = string(output);
      const source = session.workspace.source(find("read", input));
      const caller = here().caller("included");
      return beforeMacroEnds(drive(processFile(session, source, target, { caller })));
    },
    command: (name: unknown, fn: unknown) =>
      session.commands.add(string(name), callable(fn) as CustomCommand),
    postprocess(fn: unknown) {
      const [x, site, filter] = [here(), remember(here()), callable(fn)];
      x.outputs.top.addFilter((text) =>
        drive((function* () {
          try {
            return x.textOf(yield* wait(filter(text)));
          } catch (error) {
            throw explain(error, site);
          }
        })())
      );
    },

    escapehtml: (text: unknown) => escapeHtml(here().textOf(text)),
    quotec: (text: unknown) => quoteC(here().textOf(text)),
    quoteshell: (text: unknown) => quoteShell(here().textOf(text)),
    rdoc: (text: unknown, options?: RenderOptions) =>
      RDOC.module.renderRdoc(session, string(text), options),
  };
}

function* call(fn: () => unknown): Task {
  yield* wait(fn());
}

function string(value: unknown): string {
  if (typeof value === "string") return value;
  throw new Fault(`A string is needed here, not ${kindOf(value)}`);
}

function callable(value: unknown): (...values: unknown[]) => unknown {
  if (typeof value === "function") return value as () => unknown;
  throw new Fault(`A function is needed here, not ${kindOf(value)}`);
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return Array.isArray(value)
    ? "an array"
    : typeof value === "object"
    ? "an object"
    : `a ${typeof value}`;
}
