/** Parses the code of the quick path by recursive descent, and builds its closures on the way. */
import type { Host, Use } from "../../language.ts";
import { markedAccessor } from "../generated_names.ts";
import type { Name, Variables } from "../variables.ts";
import { CONSTANTS, mayHaveTypeArguments, RESERVED } from "../words.ts";
import { type Lexer, UNSUPPORTED } from "./lexer.ts";
import * as nodes from "./nodes.ts";
import { AND, COALESCE, mixesCoalesce, type Node, POWER } from "./operators.ts";
import type { Shape } from "./shape.ts";

const ARROW_HEAD =
  /(?:([A-Za-z_$][\w$]*)|\( *([A-Za-z_$][\w$]*) *(?:, *([A-Za-z_$][\w$]*) *)?\)) *=>/y;

export type QuickHost = Pick<Host, "expectLoopsOrPromises" | "leftBehind"> & nodes.UnusedValues;

/** One place where the code names a variable, with the accessor of the cell that applies there. */
interface Mention {
  readonly name: string;
  readonly start: number;
  accessor: string;
}

/**
 * What the quick path has found in code. The compiled path uses it to rewrite the code without a
 * parser.
 */
export interface Outline {
  /**
   * Whether the code is one expression that can be rewritten just by replacing its `uses`. A
   * declaration, an arrow function or a shorthand such as `{ x }` rules that out.
   */
  isPlainExpression: boolean;
  /** Whether the code is one expression that neither calls nor assigns. */
  idle: boolean;
  /** The name of the function, if the code is a call whose result is not used. */
  discarded: string | undefined;
  readonly uses: Mention[];
  /** In a `.` macro, the span of the expression in each `${}`, and the span of each sum. */
  readonly holes: { start: number; end: number }[];
  readonly sums: { start: number; operator: number; end: number }[];
  /** In a `.` macro, the span of the right operand of each `|`. */
  readonly bits: { start: number; end: number }[];
}

export class QuickParser {
  /** The latest node that can be assigned to. */
  #latestPlace: nodes.Place | undefined = undefined;
  /** The latest optional chain. */
  #latestChain: Node | undefined = undefined;
  #declared: Name[] | undefined = undefined;
  readonly #numbers: number[] = [];
  readonly #starts: number[] = [];
  /** Whether the closures can also run code that differs only in its whole numbers. */
  #servesOtherNumbers = true;
  #hasEffect = false;
  /** The latest call of a plain name. */
  #latestCall: { node: Node; name: Name } | undefined = undefined;

  constructor(
    readonly lexer: Lexer,
    readonly use: Use,
    readonly variables: Variables,
    readonly host: QuickHost,
    readonly outline?: Outline,
  ) {}

  program(): Shape {
    const { lexer } = this;
    const wantsValue = this.use !== "effect";
    // A value that is one object literal is not a block.
    const isObject = wantsValue && lexer.kind === "{";
    let idle = lexer.kind !== "end";
    if (!idle) this.#isNotPlain();
    let program = isObject ? this.#expression() : this.#statement(wantsValue);
    while (!isObject && lexer.accept(";")) {
      this.#isNotPlain();
      if (lexer.kind === "end") break;
      program = nodes.sequence(program, this.#statement(wantsValue));
      idle = false;
    }
    if (lexer.kind !== "end") throw UNSUPPORTED;
    idle &&= !this.#hasEffect;
    if (this.outline) this.outline.idle = idle;
    const run = wantsValue ? program : nodes.effect(program, idle, this.host);
    return {
      run,
      numbers: this.#numbers,
      starts: this.#servesOtherNumbers ? this.#starts : [],
      isTiedToPlace: false,
    };
  }

  #isNotPlain(): void {
    if (this.outline) this.outline.isPlainExpression = false;
  }

  /** Tells the outline that the variable which was named last is read by another accessor. */
  #readsBy(accessor: string, place: nodes.Place | undefined): void {
    if (!this.outline || !place?.name) return;
    this.outline.uses.at(-1)!.accessor = place.marked ? markedAccessor(accessor) : accessor;
  }

  #statement(wantsValue: boolean): Node {
    const { lexer } = this;
    const { kind, value } = lexer;
    if (kind === "{") throw UNSUPPORTED;
    if (kind === "end") return nodes.constant(undefined);
    if (kind !== "name" || (value !== "const" && value !== "let")) {
      const node = this.#expression();
      if (wantsValue || this.#latestCall?.node !== node) return node;
      if (this.outline) this.outline.discarded = this.#latestCall.name.text;
      return nodes.discarded(this.#latestCall.name, node);
    }
    lexer.advance();
    this.#hasEffect = true;
    this.#isNotPlain();
    const name = this.#name(lexer.value);
    if (this.#declared?.includes(name)) throw UNSUPPORTED;
    (this.#declared ??= []).push(name);
    lexer.expect("name");
    lexer.expect("=");
    return nodes.declaration(value, name, this.#expression());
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
    if (!place || compound && !place.name) throw UNSUPPORTED;
    lexer.advance();
    this.#hasEffect = true;
    const right = this.#expression();
    return nodes.assignment(place, compound ? compound.make(left, right) : right);
  }

  /** Parses an expression whose operators bind more tightly than the precedence `floor`. */
  #binary(floor: number): Node {
    const { lexer } = this;
    const { start } = lexer;
    let left = this.#unary();
    for (let last = 0;;) {
      const operator = lexer.sign.binary;
      if (!operator || operator.precedence <= floor) return left;
      const { precedence, make } = operator;
      if (lexer.kind === "<" && mayHaveTypeArguments(lexer.code)) throw UNSUPPORTED;
      if (mixesCoalesce(last, precedence)) throw UNSUPPORTED;
      const sumAt = lexer.kind === "+" && this.use === "value" ? lexer.start : -1;
      const checksBits = lexer.kind === "|" && this.use === "value";
      lexer.advance();
      const rightStart = lexer.start;
      const tighter = precedence === POWER ? POWER - 1 : precedence === COALESCE ? AND : precedence;
      let right = this.#binary(tighter);
      if (checksBits) {
        right = nodes.checkedBits(right, this.variables.outside.checks);
        this.outline?.bits.push({ start: rightStart, end: lexer.start });
      }
      if (sumAt < 0) left = make(left, right);
      else {
        left = nodes.checkedSum(left, right, this.variables.outside.checks);
        this.outline?.sums.push({ start, operator: sumAt, end: lexer.start });
      }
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
      if (lexer.kind === "**") throw UNSUPPORTED;
      if (!make) this.#readsBy("peek", this.#placeOf(operand));
      return make ? make(operand) : nodes.typeOf(operand, this.#placeOf(operand));
    }
    const operand = this.#suffixes(this.#primary(), start);
    const place = lexer.kind === "++" ? this.#placeOf(operand) : undefined;
    if (!place?.name) return operand;
    lexer.advance();
    this.#hasEffect = true;
    return nodes.increment(place.name, place.marked);
  }

  /** Parses the member accesses and calls after `node`, whose source begins at `start`. */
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
    return this.#latestChain = nodes.optional(object, rest);
  }

  #member(object: Node, key: Node): Node {
    return (this.#latestPlace = { node: nodes.member(object, key), object, key }).node;
  }

  #propertyName(): Node {
    const { value } = this.lexer;
    this.lexer.expect("name");
    return nodes.constant(value);
  }

  #call(fn: Node, start: number): Node {
    const { lexer } = this;
    // `(a?.b)()` passes `a` as `this`.
    if (fn === this.#latestChain) throw UNSUPPORTED;
    const [place, callee] = [this.#placeOf(fn), lexer.code.slice(start, lexer.start).trimEnd()];
    // An error quotes the callee's text, so a callee with a number in it cannot serve for other
    // numbers.
    this.#servesOtherNumbers &&= !this.#starts.some((offset) => offset >= start);
    lexer.advance();
    this.#hasEffect = true;
    this.#readsBy("get()", place);
    const args = this.#list(")", () => this.#arrow() ?? this.#expression());
    const node = nodes.call(fn, place, args, callee, this.host);
    if (place?.name && !place.marked) this.#latestCall = { node, name: place.name };
    return node;
  }

  /**
   * Parses an arrow function, which is supported only as an argument. A function that is stored is
   * worth compiling by V8, and its errors need a stack trace.
   */
  #arrow(): Node | undefined {
    const { lexer } = this;
    if (lexer.kind !== "name" && lexer.kind !== "(") return;
    ARROW_HEAD.lastIndex = lexer.start;
    const head = ARROW_HEAD.exec(lexer.code);
    if (!head) return;
    const names = head.slice(1).filter(Boolean).map((name) => this.#name(name));
    lexer.skipTo(ARROW_HEAD.lastIndex);
    if (names[0] === names[1] || (lexer.kind as string) === "{") throw UNSUPPORTED;
    this.host.expectLoopsOrPromises();
    this.#isNotPlain();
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
        return nodes.passedNumber(this.#numbers.push(value as number) - 1);
      case "literal":
        return nodes.constant(value);
      case "name":
        return CONSTANTS.has(value as string)
          ? nodes.constant(CONSTANTS.get(value as string))
          : this.#variable(this.#name(value), start);
      case "@name": {
        const name = this.variables.name(value as string);
        this.outline?.uses.push({ name: `@${value}`, start, accessor: "variable" });
        return (this.#latestPlace = { node: nodes.markedName(name), name, marked: true }).node;
      }
      case "(":
        return this.#closedBy(")");
      case "[":
        return nodes.array(this.#list("]", () => this.#expression()));
      case "{":
        return nodes.object(this.#list("}", () => this.#property()));
    }
    throw UNSUPPORTED;
  }

  #variable(name: Name, start: number): Node {
    this.outline?.uses.push({ name: name.text, start, accessor: "value" });
    const node = nodes.variable(name, this.lexer.code, start);
    return (this.#latestPlace = { node, name, marked: false }).node;
  }

  #property(): [string, Node] {
    const { lexer } = this;
    const { kind, value, start } = lexer;
    if (!["name", "integer", "literal"].includes(kind) || value === "__proto__") throw UNSUPPORTED;
    lexer.advance();
    if (lexer.accept(":")) return [`${value}`, this.#expression()];
    if (kind !== "name") throw UNSUPPORTED;
    this.#isNotPlain();
    return [`${value}`, this.#variable(this.#name(value), start)];
  }

  #template(): Node {
    const { lexer } = this;
    let [text, more] = lexer.templateText();
    let node = nodes.constant(text);
    while (more) {
      const { start } = lexer;
      let value = this.#expression();
      if (lexer.kind !== "}") throw UNSUPPORTED;
      if (this.use === "value") {
        value = nodes.checkedHole(value, this.variables.outside.checks);
        this.outline?.holes.push({ start, end: lexer.start });
      }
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
    return this.#latestPlace?.node === node ? this.#latestPlace : undefined;
  }

  #name(name: string | number): Name {
    if (typeof name !== "string" || RESERVED.has(name)) throw UNSUPPORTED;
    return this.variables.name(name);
  }
}
