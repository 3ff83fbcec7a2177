/**
 * Checks the syntax of Ruby macros, and follows their calls that change how files are read. Ruby
 * has no types to check.
 */
import { quietly } from "../../files/os.ts";
import {
  callHeader,
  definitionHeader,
  loopHeader,
  type Piece,
  whenList,
} from "../../languages/ruby/headers.ts";
import type { Node } from "../../rdoc/sources/ruby/deserialize.ts";
import { parseRuby } from "../../rdoc/sources/ruby/prism.ts";
import type { Block } from "../../syntax/tree.ts";
import { type Origin, placeIn } from "../finding.ts";
import { PlacedCode } from "../read/code.ts";
import {
  COMPUTED,
  type MacroCode,
  type MacroEmitter,
  type TemplateReader,
} from "../read/emitter.ts";
import type { JobReading } from "../read/reading.ts";
import { MEMBERS } from "./members.ts";

export class RubyEmitter implements MacroEmitter {
  constructor(readonly reading: JobReading, readonly reader: TemplateReader) {}

  parses({ text }: PlacedCode): boolean {
    return quietly(() => parseRuby(text))?.errors.length === 0;
  }

  code({ macro, code, unclosed }: MacroCode): void {
    if (!macro.nested && !unclosed) this.#check(code);
  }

  open(_: Block, given: MacroCode): void {
    const { macro, code, unclosed } = given;
    if (macro.nested || unclosed) return;
    const check = ({ text, shift }: Piece, before = "", after = "") =>
      this.#check(codeOf(code, text, shift).within(before, after));
    this.reading.attempt(placeIn(code.origin, macro), () => {
      if (/^(?:if|elif|while|case)$/.test(macro.name)) this.#check(code);
      else if (macro.name === "when") check(whenList(code.text));
      else if (macro.name === "call") check(callHeader(code.text));
      else if (macro.name === "define") {
        check(definitionHeader(code.text).parameters, "def f", "\nend");
      } else if (macro.name === "for") {
        const { pattern, items } = loopHeader(code.text);
        check(pattern, "proc { |", "| }");
        check(items);
      }
    });
  }

  part(block: Block, given: MacroCode): void {
    this.open(block, given);
  }

  source(origin: Origin): void {
    this.#check(PlacedCode.ofFile(origin));
  }

  close(): void {}
  writes(): void {}
  redirects(): void {}
  unseen(): void {}
  defers(): void {}

  #check(code: PlacedCode): void {
    const parsed = quietly(() => parseRuby(code.text));
    if (!parsed) return this.reading.error(code.place(0), "Syntax error: the code nests too deep");
    const [error] = parsed.errors;
    if (!error) return this.#findCalls(parsed.root, code, false);
    const [start, end] = [error.start, error.end].map((at) => Math.min(at, code.text.length));
    this.reading.error(code.place(start!, end), `Syntax error: ${error.message}`);
  }

  #findCalls(node: Node, code: PlacedCode, inFunction: boolean): void {
    const [first] = node.children;
    const isOnMucgly = () =>
      code.text.startsWith("Mucgly.", node.start) && first?.type === "ConstantRead" ||
      this.reading.job.bareNames && code.text.startsWith(node.name!, node.start);
    if (node.type === "Call" && MEMBERS.has(node.name!) && node.name !== "load" && isOnMucgly()) {
      const args = node.children.find(({ type }) => type === "Arguments")?.children ?? [];
      const { start, end } = args[0] ?? node;
      const place = code.place(start, end);
      this.reader.call({
        name: node.name!,
        args: args.map(constantOf),
        place,
        inFunction,
        inTry: false,
      });
      this.reader.endStatement();
    }
    for (const child of node.children) {
      this.#findCalls(child, code, inFunction || node.type === "Def");
    }
  }
}

/**
 * Returns `text` with the places where it was typed. `text` is the part of `code` that starts at
 * `shift`, perhaps with generated text on either side.
 */
function codeOf(code: PlacedCode, text: string, shift: number): PlacedCode {
  let [from, to] = [text.length, 0];
  for (let at = 0; at < text.length; at++) {
    if (text[at] !== code.text[at + shift]) continue;
    [from, to] = [Math.min(from, at), at + 1];
  }
  if (from >= to) return code.slice(0, 0).within(text, "");
  const typed = code.slice(from + shift, to + shift);
  return typed.text === text.slice(from, to)
    ? typed.within(text.slice(0, from), text.slice(to))
    : code.slice(0, 0).within(text, "");
}

function constantOf({ type, unescaped, children }: Node): unknown {
  if (type === "String" || type === "Symbol") return unescaped;
  if (type === "Nil") return null;
  if (type !== "Array") return COMPUTED;
  const items = children.map(constantOf);
  return items.includes(COMPUTED) ? COMPUTED : items;
}
