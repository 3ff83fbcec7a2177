/** Implements the `Mucgly` object that macros see. mucgly.ts has its type and its documentation. */
import { Fault } from "../../base/fault.ts";
import { escapeHtml, respaced } from "../../base/markup.ts";
import { drive, type Eventual, type Task, unprintable, wait } from "../../base/task.ts";
import { VERSION } from "../../base/version.ts";
import { dumpData } from "../../data/load.ts";
import { isDataObject } from "../../data/values.ts";
import type { ApiOptions, RenderOptions } from "../../rdoc/mod.ts";
import { type Hooks, pairsOf } from "../../syntax/hooks.ts";
import { addCommand } from "../commands/commands.ts";
import { includeFile } from "../commands/include.ts";
import { endItem, pushOutput, startItem } from "../commands/outputs.ts";
import { explain, remark, remember } from "../diagnostics.ts";
import type { Expansion } from "../expansion.ts";
import { Input } from "../input/input.ts";
import { Reader } from "../input/reader.ts";
import { textSource } from "../input/source.ts";
import { FileTokens } from "../input/tokens.ts";
import { quoteC, quoteJson, quoteShell } from "../output/quoting.ts";
import { processFile } from "../top_level.ts";
import { callable, string, textAndOptions } from "./arguments.ts";
import type { Mucgly } from "./mucgly.ts";
import { partOf } from "./readfile.ts";
import { loadOptionsIn, readfileOptionsIn } from "./second_argument.ts";
import { withOptionWarnings } from "./unknown_options.ts";
import { expandTokens } from "../token_loop.ts";
import defer * as api from "./api.ts";
import defer * as glob from "./glob.ts";
import defer * as layout from "./layout.ts";
import defer * as letterCase from "./letter_case.ts";
import defer * as rdoc from "./rdoc.ts";
import defer * as programs from "./run.ts";

/**
 * Makes the members of `Mucgly`. Each acts on the expansion whose code calls it, which `here`
 * gives.
 */
export function createMembers(here: () => Expansion): Record<keyof Mucgly, unknown> {
  const files = () => here().environment.files;
  const find = (verb: string, path: unknown) =>
    here().environment.find(verb, string(path), here().input);
  const changeHooks = (change: (hooks: Hooks) => Hooks) => {
    const { input } = here();
    input.watcher?.readingChanged();
    input.hooks = change(input.hooks);
  };

  /**
   * Makes the current macro wait for `result` before it ends, whether or not its code awaits it.
   */
  const beforeMacroEnds = <T>(result: Eventual<T>): Eventual<T> => {
    if (!(result instanceof Promise)) return result;
    const settled = result.then(() => {}, () => {});
    here().input.actions.push({ run: () => wait(settled) });
    // The code gets a new promise, so that a failure which it ignores is still reported as
    // unhandled.
    return unprintable(result.then((value) => value));
  };

  /** Starts a task at once. If the task has to wait, the current macro ends only after it. */
  const finishInMacro = (task: Task) => {
    const rest = drive(task);
    if (rest) here().input.actions.push({ run: () => wait(rest) });
  };

  return withOptionWarnings({
    write: (value: unknown) => here().write(value),
    puts(...values: unknown[]) {
      const expansion = here();
      if (values.length > 0) expansion.write(values[0]);
      expansion.write(expansion.job.lineEnding);
    },
    pushoutput: (path: unknown) => pushOutput(here(), string(path)),
    file(name: unknown) {
      const checked = string(name);
      finishInMacro(endItem(here()));
      startItem(here(), checked);
    },
    closeoutput: () => finishInMacro(here().job.close(here().outputs.popFile())),
    block: () => void (here().outputs.top.muted = true),
    unblock: () => void (here().outputs.top.muted = false),

    pushinput(path: unknown) {
      const found = find("include", path);
      const run = () => includeFile(here(), found);
      here().input.actions.push({ run, cancel: () => found.reader.close() });
    },
    closeinput: () => void (here().input.closing = true),
    source: (path: unknown) =>
      beforeMacroEnds(drive(here().environment.source(string(path), here().input))),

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

    warn: (text: unknown) => here().environment.options.warn(remark(here().textOf(text), here())),
    error(text: unknown) {
      throw new Fault(here().textOf(text), { location: here().macro?.location });
    },

    readfile: (path: unknown, options?: unknown) =>
      partOf(files().text(find("read", path)), readfileOptionsIn(options, here())),
    load: (path: unknown, options?: unknown) =>
      files().data(find("load", path), loadOptionsIn(options, here())),
    dump: dumpData,
    glob: (pattern: unknown, options?: unknown) =>
      glob.globFrom(here(), string(pattern), isDataObject(options) && Boolean(options.dot)),
    run: (program: unknown, args?: unknown, options?: unknown) =>
      programs.runProgram(here(), string(program), args, options),
    capture: (fn: unknown) => here().collect(() => call(callable(fn))),
    expand(text: unknown) {
      const { input: { name, hooks }, environment, job } = here();
      const input = new Input(name, hooks, here().caller("called"));
      const tokens = new FileTokens(textSource("<TEXT>", string(text)), environment, hooks, job);
      return beforeMacroEnds(
        here().collect((child) => expandTokens(child, new Reader(tokens)), input),
      );
    },
    processfile(input: unknown, output: unknown) {
      const target = string(output);
      const source = files().source(find("read", input));
      const caller = here().caller("included");
      return beforeMacroEnds(drive(processFile(here().environment, source, target, { caller })));
    },
    command: (name: unknown, fn: unknown) =>
      addCommand(here().environment, string(name), callable(fn)),
    postprocess(fn: unknown) {
      const [expansion, site, filter] = [here(), remember(here()), callable(fn)];
      expansion.outputs.top.addFilter((text) =>
        drive((function* () {
          try {
            return expansion.textOf(yield* wait(filter(text)));
          } catch (error) {
            throw explain(error, site);
          }
        })())
      );
    },

    raw: (text: unknown) => here().markup(here().textOf(text)),
    escapehtml: (text: unknown) => here().markup(escapeHtml(here().textOf(text))),
    quotec: (text: unknown) => quoteC(here().textOf(text)),
    quoteshell: (text: unknown) => quoteShell(here().textOf(text)),
    quotejs: (value: unknown) => here().markup(quoteJson(jsonOf(here(), value))),
    recase: (text: unknown, style: unknown) => letterCase.recase(string(text), style),
    align(first: unknown, second: unknown) {
      const [text, { at }] = textAndOptions(first, second);
      return respaced(text, (text) => layout.align(text, string(at ?? "\t")));
    },
    wrap(first: unknown, second: unknown) {
      const [text, { width, prefix }] = textAndOptions(first, second);
      const { lineEnding } = here().job;
      return respaced(
        text,
        (text) => layout.wrap(text, width ?? 80, string(prefix ?? ""), lineEnding),
      );
    },
    rdoc: (text: unknown, options?: RenderOptions) =>
      here().markup(rdoc.renderRdoc(here(), string(text), options)),
    api: (paths: unknown, options?: ApiOptions) => api.apiFrom(here(), paths, options),
  }, here);
}

/** Writes a value as JSON, by the same rules as an item of a list that `.` writes. */
function jsonOf(expansion: Expansion, value: unknown): string {
  // Within a list these values would silently become `null`. Writing one alone raises the usual
  // error.
  if (/undefined|function|symbol/.test(typeof value)) expansion.textOf(value);
  return expansion.textOf([value]).slice(1, -1);
}

function* call(fn: () => unknown): Task {
  yield* wait(fn());
}
