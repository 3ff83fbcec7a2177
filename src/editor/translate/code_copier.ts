/**
 * Copies a piece of code into a script, and replaces each free name with the identifier of its
 * declaration.
 */
import type { Place } from "../finding.ts";
import { ts } from "../libraries.ts";
import { HOLE } from "../read/code.ts";
import { COMPUTED, type TemplateReader } from "../read/emitter.ts";
import { HOOK_MEMBERS } from "../read/hook_members.ts";
import type { Parsed } from "./parse.ts";
import { type Binding, MARK } from "./scopes.ts";
import type { Lazy, Script } from "./script.ts";
import { constantsOf, declaredBy, isAssigned, isBoundBelow, roleOf, timingOf } from "./syntax.ts";
import { type JobTranslation, VIRTUAL } from "./translation.ts";

/** What all the code of a job shares. */
export interface Context {
  readonly translation: JobTranslation;
  readonly reader: TemplateReader;
  /** The functions that change the hooks when they are called. */
  readonly hookSetters: Set<string>;
  /**
   * Returns the name under which TypeScript can find an imported module, or `undefined` if it has
   * no types.
   */
  resolve(specifier: string, place: Place, optional: boolean): string | undefined;
}

/** The names of the global object. In a macro they stand for the environment and its variables. */
const ENVIRONMENT = /^(?:globalThis|self|global)$/;

const MUCGLY_TYPE = `import("${VIRTUAL}/engine/members/mucgly.ts").Mucgly`;

/**
 * Whether `node` is the type `Mucgly`, in a file that imports that type. The package is seldom
 * installed, so the checker puts in its own copy of the type.
 */
function isImportedMucglyType(node: ts.Node): boolean {
  if (!ts.isTypeReferenceNode(node) || node.getText() !== "Mucgly") return false;
  return node.getSourceFile().statements.filter(ts.isImportDeclaration).flatMap(declaredBy)
    .some(({ text }) => text === "Mucgly");
}

/**
 * Copies one piece of code. First `visit` collects the edits, and then `emit` writes the code with
 * them.
 */
export class CodeCopier {
  readonly #edits = new Map<number, { to: number; text: Lazy }>();
  readonly #before = new Map<number, string>();
  readonly #after = new Map<number, string>();

  /**
   * `top` is the node whose declarations become names of the template. Names declared deeper in the
   * tree are private to the code, and are not renamed. For a module, `top` is `undefined`, since
   * all its names are private.
   */
  constructor(
    readonly context: Context,
    readonly parsed: Parsed,
    readonly script: Script,
    readonly top: ts.Node | undefined,
  ) {}

  placeOf(node: ts.Node): Place {
    return this.parsed.code.place(node.getStart(), node.end);
  }

  /** Whether the name was typed as `@name`. */
  isMarked(name: ts.Node): boolean {
    return this.parsed.code.text[name.getStart()] === "@";
  }

  replace(node: ts.Node, text: Lazy): void {
    this.replaceRange(node.getStart(), node.end, text);
  }

  replaceRange(from: number, to: number, text: Lazy): void {
    this.#edits.set(from, { to, text });
  }

  /**
   * Declares `name` in the template's current scope. `key` is the name to file it under, such as
   * `type Row` for a type.
   */
  declare(name: ts.Identifier, details: Partial<Binding> = {}, key?: string): Binding {
    const { code } = this.parsed;
    const mention = (id: string) => this.script.addCode(code, name.getStart(), name.end, id);
    const binding = this.context.translation.names.declare(key ?? this.#spelling(name), {
      mention,
      ...this.isMarked(name) && { local: false },
      ...details,
    });
    this.rename(name, () => binding.id);
    return binding;
  }

  rename(name: ts.Identifier, id: () => string): void {
    const { parent } = name;
    const isKeyToo = ts.isShorthandPropertyAssignment(parent) && parent.name === name ||
      ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) &&
        parent.name === name && !parent.propertyName && !parent.dotDotDotToken;
    const key = isKeyToo
      ? `${this.#spelling(name)}: `
      : ts.isImportSpecifier(parent) && !parent.propertyName
      ? `${name.text} as `
      : "";
    this.replace(name, () => key + id());
  }

  /**
   * Collects the edits for the free names, imports and calls in `node`. The nodes in `skipped` are
   * left alone, because the caller declares them.
   */
  visit(node: ts.Node, skipped: readonly ts.Node[] = []): void {
    if (skipped.includes(node)) return;
    if (ts.isIdentifier(node)) return this.#name(node);
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
      const isModule = !/["'](?:text|bytes)["']/.test(node.attributes?.getText() ?? "");
      // An import of types alone is erased before the run, so its module may be missing.
      const isErased = ts.isImportDeclaration(node)
        ? node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword
        : node.isTypeOnly;
      return this.#specifier(node.moduleSpecifier, isModule, isErased);
    }
    if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
      this.#specifier(node.argument.literal, true, true);
    }
    if (isImportedMucglyType(node)) return this.replace(node, MUCGLY_TYPE);
    if (ts.isCallExpression(node)) this.#call(node);
    ts.forEachChild(node, (child) => this.visit(child, skipped));
  }

  /** Adds a stretch of the code to the script. */
  emit(from: number = 0, to: number = this.parsed.code.text.length): void {
    const { script, parsed: { code } } = this;
    let copied = from;
    for (let at = from; at <= to; at++) {
      const after = at > from ? this.#after.get(at) : undefined;
      const [before, edit] = at < to ? [this.#before.get(at), this.#edits.get(at)] : [];
      if (!before && !after && !edit) continue;
      if (at > copied) script.addCode(code, copied, at);
      if (before || after) script.add((after ?? "") + (before ?? ""));
      if (edit) script.addCode(code, at, edit.to, edit.text);
      copied = edit?.to ?? at;
      at = Math.max(at, copied - 1);
    }
    script.addCode(code, copied, to);
  }

  #spelling(name: ts.Identifier): string {
    return this.isMarked(name) ? name.text.slice(1) : name.text;
  }

  #isFree(name: ts.Identifier): boolean {
    return !name.text.startsWith(MARK) && (this.isMarked(name) || !isBoundBelow(this.top, name));
  }

  #name(node: ts.Identifier): void {
    const { translation, translation: { names } } = this.context;
    const role = roleOf(node);
    if (!role || !this.#isFree(node) || ts.isDecorator(node.parent) && this.isMarked(node)) return;
    if (role === "type") return this.#typeName(node);
    const [name, marked] = [this.#spelling(node), this.isMarked(node)];
    const untyped = () => translation.untyped(name, this.script);
    if (!marked && (ENVIRONMENT.test(name) || name === "eval") && !names.current(name)) {
      this.#reachEnvironment(node);
      return this.rename(node, untyped);
    }
    const assigned = isAssigned(node);
    if (marked && assigned && !names.current(name, true)) this.#create(name, node);
    const mayBeUnset = marked || ts.isTypeOfExpression(node.parent);
    if (mayBeUnset && !names.current(name, marked)) names.optional.add(name);

    const use = names.use(name, this.top ? timingOf(node, this.top) : "stored", marked);
    const place = this.placeOf(node);
    // An inner macro may write a declaration of this name.
    const mayBeHidden = !translation.isBuiltin(name) && this.parsed.code.text.includes(HOLE);
    this.rename(node, () => {
      const meaning = names.resolve(use);
      if (typeof meaning === "object") {
        // If a global's name is declared later, this use may mean either the global or the
        // variable.
        const isSure = meaning.time <= use.time || !translation.isBuiltin(name);
        return this.top && isSure ? meaning.id : untyped();
      }
      if (mayBeHidden) return untyped();
      const isBuiltin = meaning === undefined ||
        !names.visible(use.scope).includes(name) && translation.isBuiltin(name);
      return !marked && isBuiltin && translation.builtin(use, place, assigned) || untyped();
    });
  }

  #typeName(node: ts.Identifier): void {
    const { translation, translation: { names } } = this.context;
    const use = names.use(`type ${node.text}`, "stored");
    const current = names.current(use.name);
    this.replace(node, () => {
      const meaning = current ?? names.resolve(use);
      if (this.top && typeof meaning === "object") return meaning.id;
      translation.usesPlatform ||= translation.isBuiltin(node.text);
      return node.text;
    });
  }

  /**
   * Declares the variable that an assignment to `@name` creates. Its type is that of its latest
   * value.
   */
  #create(name: string, node: ts.Identifier): void {
    const { names, main } = this.context.translation;
    const { id } = names.declare(name, {}, names.root);
    main.hoist(() => {
      main.add("var ");
      main.addCode(this.parsed.code, node.getStart(), node.end, id);
    });
  }

  /** Notes the variables that code may set through the global object or `eval`. */
  #reachEnvironment({ parent }: ts.Identifier): void {
    const { names } = this.context.translation;
    if (ts.isPropertyAccessExpression(parent)) names.optional.add(parent.name.text);
    else if (!ts.isElementAccessExpression(parent) || isAssigned(parent)) names.noteUnseen();
  }

  #specifier(node: ts.Node | undefined, isModule: boolean, optional: boolean): void {
    if (!node || !ts.isStringLiteralLike(node)) return;
    const resolved = isModule && !node.text.includes(HOLE)
      ? this.context.resolve(node.text, this.placeOf(node), optional)
      : undefined;
    this.replace(node, JSON.stringify(resolved ?? MARK));
  }

  #call(node: ts.CallExpression): void {
    const { translation, reader, hookSetters } = this.context;
    const { expression: callee, arguments: args } = node;
    const inTry = ts.findAncestor(node, ts.isTryStatement) !== undefined;
    if (callee.kind === ts.SyntaxKind.ImportKeyword) {
      return this.#specifier(args[0], !args[1], inTry);
    }
    if (/^Deno\.write(?:Text)?File/.test(callee.getText())) {
      const [path] = constantsOf(args);
      if (typeof path === "string") translation.reading.noteOutput(path);
    }
    const name = this.#memberName(callee);
    const setsHooks = name === undefined
      ? hookSetters.has(callee.getText())
      : HOOK_MEMBERS.has(name);
    if (name === undefined && !setsHooks) return;
    const inFunction = timingOf(node, this.top) === "stored";
    if (inFunction && setsHooks) {
      for (let up: ts.Node = node; up; up = up.parent) {
        const owner = ts.isFunctionDeclaration(up) || ts.isVariableDeclaration(up)
          ? up.name
          : undefined;
        if (owner) hookSetters.add(owner.getText());
      }
    }
    const data = reader.call({
      name: name ?? "sethook",
      args: name === undefined ? [COMPUTED] : constantsOf(args),
      place: this.placeOf(args[0] ?? node),
      inFunction,
      inTry,
    });
    if (!data || node.typeArguments) return;
    const type = translation.dataType(data.type, [data.path]);
    if (/\.m?js$/.test(this.script.name)) {
      this.#before.set(node.getStart(), `/** @type {${type}} */ (`);
      this.#after.set(node.end, ")");
    } else this.#after.set(callee.end, `<${type}>`);
  }

  /** Returns the name of the member of `Mucgly` that `callee` refers to, if it refers to one. */
  #memberName(callee: ts.Expression): string | undefined {
    const { translation } = this.context;
    const isDotted = ts.isPropertyAccessExpression(callee);
    const first = isDotted ? callee.expression : callee;
    if (!ts.isIdentifier(first)) return;
    // `Mucgly` need not be a free name here, because a TypeScript file may declare it in order to
    // get types in an editor.
    if (isDotted) return first.text === "Mucgly" ? callee.name.text : undefined;
    const isBare = this.#isFree(first) && !translation.names.current(first.text);
    return isBare && translation.member(first.text) ? first.text : undefined;
  }
}
