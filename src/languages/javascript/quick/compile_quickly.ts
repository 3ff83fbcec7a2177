/**
 * The quick path: one line of everyday expressions, compiled straight to closures. That takes about
 * a microsecond, where parsing and handing code to V8 takes tens, and it needs no parser to be
 * loaded. At the least doubt it gives up, so all syntax errors are the plain path's to report. A
 * property test holds the two paths equal.
 */
import type { Host } from "../../language.ts";
import type { Cell, Variables } from "../variables.ts";
import { CONSTANTS, mayHaveTypeArguments, RESERVED } from "../words.ts";
import { BEYOND, Lexer } from "./lexer.ts";
import * as nodes from "./nodes.ts";
import { AND, COALESCE, mixesCoalesce, type Node, POWER } from "./operators.ts";
import type { Shape } from "./shape.ts";

/** Longer code is rare, and could nest deeper than the stack. */
const MAX_LENGTH = 1000;

const ARROW_HEAD =
  /(?:([A-Za-z_$][\w$]*)|\( *([A-Za-z_$][\w$]*) *(?:, *([A-Za-z_$][\w$]*) *)?\)) *=>/y;

/** It gives the value of the last statement. `undefined` if the code is beyond this path. */
export function compileQuickly(
  code: string,
  wantsValue: boolean,
  variables: Variables,
  host: Host,
): Shape | undefined {
  if (code.length > MAX_LENGTH) return;
  try {
    return new Parser(new Lexer(code), variables, host).program(wantsValue);
  } catch (error) {
    if (error !== BEYOND) throw error;
  }
}

class Parser {
  /** The latest node that can be assigned to. */
  #place: nodes.Place | undefined = undefined;
  /** The latest optional chain. */
  #chain: Node | undefined = undefined;
  #declared: Cell[] | undefined = undefined;
  readonly #numbers: number[] = [];
  readonly #starts: number[] = [];
  #shared = true;

  constructor(readonly lexer: Lexer, readonly variables: Variables, readonly host: Host) {}

  program(wantsValue: boolean): Shape {
    const { lexer } = this;
    // A value that is one object literal is not a block.
    const isObject = wantsValue && lexer.kind === "{";
    let program = isObject ? this.#expression() : this.#statement();
    while (!isObject && lexer.accept(";") && lexer.kind !== "end") {
      program = nodes.sequence(program, this.#statement());
    }
    if (lexer.kind !== "end") throw BEYOND;
    const run = wantsValue ? program : nodes.sequence(program, nodes.constant(undefined));
    return { run, numbers: this.#numbers, starts: this.#shared ? this.#starts : [] };
  }

  #statement(): Node {
    const { lexer } = this;
    const { kind, value } = lexer;
    if (kind === "{") throw BEYOND;
    if (kind === "end") return nodes.constant(undefined);
    if (kind !== "name" || (value !== "const" && value !== "let")) return this.#expression();
    lexer.advance();
    const cell = this.#cell(lexer.value);
    if (this.#declared?.includes(cell)) throw BEYOND;
    (this.#declared ??= []).push(cell);
    lexer.expect("name");
    lexer.expect("=");
    return nodes.declaration(value, cell, this.#expression());
  }

  #expression(): Node {
    const { lexer } = this;
    const left = this.#binary(0);
    if (lexer.kind === "end") return left;
    if (lexer.accept("?")) {
      const yes = this.#expression();
      lexer.expect(":");
      return nodes.conditional(left, yes, this.#expression());
    }
    const { compound } = lexer.sign;
    if (!compound && lexer.kind !== "=") return left;
    const place = this.#placeOf(left);
    if (!place || compound && !place.cell) throw BEYOND;
    lexer.advance();
    const right = this.#expression();
    return nodes.assignment(place, compound ? compound.make(left, right) : right);
  }

  /** Operators that bind more tightly than `floor`. */
  #binary(floor: number): Node {
    const { lexer } = this;
    let left = this.#unary();
    for (let last = 0;;) {
      const operator = lexer.sign.binary;
      if (!operator || operator.precedence <= floor) return left;
      const { precedence, make } = operator;
      if (lexer.kind === "<" && mayHaveTypeArguments(lexer.code)) throw BEYOND;
      if (mixesCoalesce(last, precedence)) throw BEYOND;
      lexer.advance();
      const tighter = precedence === POWER ? POWER - 1 : precedence === COALESCE ? AND : precedence;
      left = make(left, this.#binary(tighter));
      last = precedence;
    }
  }

  #unary(): Node {
    const { lexer } = this;
    const { kind, start } = lexer;
    const make = lexer.sign.unary;
    if (make || kind === "name" && lexer.value === "typeof") {
      lexer.advance();
      const operand = this.#unary();
      if (lexer.kind === "**") throw BEYOND;
      return make ? make(operand) : nodes.typeOf(operand, this.#placeOf(operand));
    }
    const operand = this.#suffixes(this.#primary(), start);
    const place = lexer.kind === "++" ? this.#placeOf(operand) : undefined;
    if (!place?.cell) return operand;
    lexer.advance();
    return nodes.increment(place.cell, place.marked);
  }

  /** Members and calls after `node`, whose source begins at `start`. */
  #suffixes(node: Node, start: number): Node {
    const { lexer } = this;
    for (;;) {
      if (lexer.accept(".")) node = this.#member(node, this.#propertyName());
      else if (lexer.accept("[")) node = this.#member(node, this.#closedBy("]"));
      else if (lexer.kind === "(") node = this.#call(node, start);
      else if (lexer.accept("?.")) return this.#optional(node, start);
      else return node;
    }
  }

  #optional(object: Node, start: number): Node {
    const rest = (held: Node) => this.#suffixes(this.#member(held, this.#propertyName()), start);
    return this.#chain = nodes.optional(object, rest);
  }

  #member(object: Node, key: Node): Node {
    return (this.#place = { node: nodes.member(object, key), object, key }).node;
  }

  #propertyName(): Node {
    const { value } = this.lexer;
    this.lexer.expect("name");
    return nodes.constant(value);
  }

  #call(fn: Node, start: number): Node {
    const { lexer } = this;
    // `(a?.b)()` passes `a` as `this`.
    if (fn === this.#chain) throw BEYOND;
    const [place, callee] = [this.#placeOf(fn), lexer.code.slice(start, lexer.start).trimEnd()];
    // The callee's text is quoted in an error, so it cannot stand for one with other numbers.
    this.#shared &&= !this.#starts.some((offset) => offset >= start);
    lexer.advance();
    const args = this.#list(")", () => this.#arrow() ?? this.#expression());
    return nodes.call(fn, place, args, callee, this.host);
  }

  /** Only as an argument. A stored function is worth V8's compiler, and its errors need a stack. */
  #arrow(): Node | undefined {
    const { lexer } = this;
    if (lexer.kind !== "name" && lexer.kind !== "(") return;
    ARROW_HEAD.lastIndex = lexer.start;
    const head = ARROW_HEAD.exec(lexer.code);
    if (!head) return;
    const names = head.slice(1).filter(Boolean).map((name) => this.#cell(name));
    lexer.skipTo(ARROW_HEAD.lastIndex);
    if (names[0] === names[1] || (lexer.kind as string) === "{") throw BEYOND;
    this.host.expectAnything();
    return nodes.arrow(names, this.#expression());
  }

  #primary(): Node {
    const { lexer } = this;
    const { kind, value, start } = lexer;
    if (kind === "`") return this.#template();
    lexer.advance();
    switch (kind) {
      case "integer":
        this.#starts.push(start);
        return nodes.lifted(this.#numbers.push(value as number) - 1);
      case "literal":
        return nodes.constant(value);
      case "name":
        return CONSTANTS.has(value as string)
          ? nodes.constant(CONSTANTS.get(value as string))
          : this.#variable(this.#cell(value), start);
      case "@name": {
        const cell = this.variables.cell(value as string);
        return (this.#place = { node: nodes.markedName(cell), cell, marked: true }).node;
      }
      case "(":
        return this.#closedBy(")");
      case "[":
        return nodes.array(this.#list("]", () => this.#expression()));
      case "{":
        return nodes.object(this.#list("}", () => this.#property()));
    }
    throw BEYOND;
  }

  #variable(cell: Cell, start: number): Node {
    return (this.#place = { node: nodes.name(cell, this.lexer.code, start), cell, marked: false })
      .node;
  }

  #property(): [string, Node] {
    const { lexer } = this;
    const { kind, value, start } = lexer;
    if (!["name", "integer", "literal"].includes(kind) || value === "__proto__") throw BEYOND;
    lexer.advance();
    if (lexer.accept(":")) return [`${value}`, this.#expression()];
    if (kind !== "name") throw BEYOND;
    return [`${value}`, this.#variable(this.#cell(value), start)];
  }

  #template(): Node {
    const { lexer } = this;
    let [text, more] = lexer.templateText();
    let node = nodes.constant(text);
    while (more) {
      const value = this.#expression();
      if (lexer.kind !== "}") throw BEYOND;
      [text, more] = lexer.templateText();
      node = nodes.template(node, value, text);
    }
    return node;
  }

  #closedBy(closer: string): Node {
    const node = this.#expression();
    this.lexer.expect(closer);
    return node;
  }

  #list<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.lexer.accept(closer)) {
      items.push(item());
      if (this.lexer.kind !== closer) this.lexer.expect(",");
    }
    return items;
  }

  #placeOf(node: Node): nodes.Place | undefined {
    return this.#place?.node === node ? this.#place : undefined;
  }

  #cell(name: string | number): Cell {
    if (typeof name !== "string" || RESERVED.has(name)) throw BEYOND;
    return this.variables.cell(name);
  }
}
