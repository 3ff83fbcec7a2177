/** Reads C extensions. They are read together, as one file may use the classes of another. */
import type { ApiMethod, Visibility } from "../api.ts";
import { Body, type Definition, Switches } from "../body.ts";
import type { Comment } from "../comment.ts";
import type { Namespace } from "../namespace.ts";
import type { SourceFile } from "../source_file.ts";
import { type Call, CFile, type CFunction } from "./c_file.ts";
import { parametersOf } from "./parameters.ts";
import { spelledOut } from "./shorthands.ts";
import { CVariables, DEFINES_CLASS, stringOf } from "./variables.ts";

const METHOD =
  /^rb_define_(?:(singleton|private|protected)_)?method$|^rb_define_(module)_function$/;
/** A constant's comment may open with the value to show: `300: The default.` */
const SHOWN_VALUE = /^((?:[^:\n\\]|\\.|::)+):(?:\s+|$)/;

export function readExtensions(sources: readonly SourceFile[], top: Namespace): void {
  const files = sources.map((source) => new CFile(source));
  const reader = new ExtensionReader(files, top);
  const calls = files.flatMap((file) =>
    file.calls.flatMap(spelledOut).map((call) => [file, call] as const)
  );
  for (const [file, call] of calls) if (DEFINES_CLASS.test(call.name)) reader.addClass(file, call);
  // The first definition of a member counts, so one that is commented out must not come first.
  calls.sort(([, a], [, b]) => Number(a.isCommented) - Number(b.isCommented));
  for (const [file, call] of calls) reader.addMember(file, call);
}

class ExtensionReader {
  readonly #variables: CVariables;
  /** The functions of all files, because a method's function may be in another file. */
  readonly #functions = new Map<string, CFunction>();
  readonly #overrides: CFile["overrides"] = new Map();
  readonly #switches = new Map<Namespace, Switches>();
  /**
   * The name of the first method that each C function implements in a class. Later ones are its
   * aliases.
   */
  readonly #firstMethods = new Map<string, string>();
  /**
   * The comments that have been given to a class. Many files may open one class, and each comment
   * must be added only once.
   */
  readonly #takenComments = new Set<Comment>();

  constructor(files: readonly CFile[], readonly top: Namespace) {
    this.#variables = new CVariables(files);
    for (const { functions, overrides } of files.toReversed()) {
      for (const [name, found] of functions) this.#functions.set(name, found);
      for (const [key, comment] of overrides) this.#overrides.set(key, comment);
    }
  }

  addClass(file: CFile, call: Call): void {
    const { name, args, offset } = call;
    const body = this.#bodyOf(file, `${name}(${args.join(", ")})`, offset);
    if (!body) return this.#warnUnknownClass(file, call);
    const { space } = body;
    const override = this.#overrides.get(`class ${space.name}`) ??
      file.overrides.get(`class ${space.name.split("::").at(-1)}`);
    space.kind = name.includes("module") ? "module" : "class";
    const given = args[name.endsWith("_under") ? 2 : 1] ?? "";
    const superclass = override?.superclass ??
      (name === "rb_struct_define_under" ? "Struct" : this.#variables.nameOf(given, file, offset));
    if (superclass) space.superclass ??= { name: `::${superclass}`, scope: this.top };
    const init = [space.name, space.name.toLowerCase()].map((name) =>
      file.functions.get(`Init_${name}`)?.comment
    );
    let comment = [override, ...init, call.comment].find((found) =>
      found?.text || found?.directives.has("nodoc")
    );
    if (comment && file.file.canHide && comment.directives.has("nodoc")) {
      body.applySwitch("nodoc", "");
    }
    if (comment && this.#takenComments.has(comment)) comment = undefined;
    if (comment) this.#takenComments.add(comment);
    if (body.switches.members) space.definitions.push(body.documented({ offset, comment }));
  }

  addMember(file: CFile, call: Call): void {
    const { args } = call;
    const add = this.#adderOf(call.name);
    const name = /_(?:module|object)$/.test(call.name)
      ? this.#variables.nameOf(args[1] ?? "", file, call.offset)
      : stringOf(args[1]);
    // The name is missing if it is computed, or if this is a prototype and not a call.
    if (!add || name === undefined) return;
    const body = this.#bodyOf(file, args[0]!, call.offset);
    if (body) add.call(this, body, name, file, { ...call, args: args.slice(2) });
    else this.#warnUnknownClass(file, call);
  }

  #adderOf(
    name: string,
  ): ((body: Body, name: string, file: CFile, call: Call) => void) | undefined {
    if (METHOD.test(name)) return this.#method;
    if (name === "rb_define_const") return this.#constant;
    if (name === "rb_define_attr" || name === "rb_attr") return this.#attribute;
    if (name === "rb_define_alias") return this.#alias;
    if (/^rb_(?:include_module|prepend_module|extend_object)$/.test(name)) return this.#mixin;
  }

  #method(body: Body, name: string, file: CFile, call: Call): void {
    const { name: how, args, offset } = call;
    const [, kind = "", functionOf] = METHOD.exec(how)!;
    const singleton = body.singleton || kind === "singleton" || functionOf === "module";
    const symbol = /(\w+)[\s)]*$/.exec(args[0] ?? "")?.[1] ?? "";
    const found = [symbol, file.synonyms.get(symbol) ?? ""]
      .map((name) => file.functions.get(name) ?? this.#functions.get(name)).find(Boolean);
    const names = name === "initialize" ? ["new", name] : [name];
    const separators = singleton
      ? [".", "::"]
      : name === "initialize"
      ? [".", "::", "#"]
      : ["#", "."];
    const comment = this.#override("method", [...names, symbol], separators, body, file) ??
      found?.comment;
    // A commented-out call with neither a function nor a comment is dead code, and was not written
    // for RDoc to read.
    if (call.isCommented && !found && !comment) return;
    const key = `${body.space.name} ${singleton} ${symbol}`;
    const first = found && this.#firstMethods.get(key);
    const known: Partial<ApiMethod> = {
      singleton,
      visibility: (kind === "private" || kind === "protected" ? kind : "public") as Visibility,
      parameters: parametersOf(args[1], found?.code),
      ...found && { file: found.file.name, line: found.file.lineAt(found.offset) },
      ...first ? { aliasOf: first } : found && { source: { language: "c", text: found.code } },
    };
    body.addMethod(name, definitionOf(file, offset, comment), known);
    if (!body.space.callable(name, singleton) || first === name) return;
    const original = first && body.space.callable(first, singleton);
    if (original && "aliases" in original) original.aliases.push(name);
    else this.#firstMethods.set(key, name);
  }

  #constant(body: Body, name: string, file: CFile, call: Call): void {
    const found = this.#override("const", [name], ["::"], body, file) ?? call.comment;
    const [shown = "", value] = SHOWN_VALUE.exec(found?.text ?? "") ?? [];
    const comment = found &&
      { ...found, text: found.text.slice(shown.length).replaceAll("\\:", ":") };
    body.addConstant(
      name,
      { offset: call.offset, comment },
      value?.replaceAll("\\:", ":") ?? call.args[0] ?? "",
    );
  }

  #attribute(body: Body, name: string, file: CFile, call: Call): void {
    const [reads, writes] = call.args.map((flag) => !/^(?:0|Qfalse|FALSE|false)$/.test(flag));
    const comment = this.#override("attr", [name], ["#", "."], body, file) ?? call.comment;
    const definition = definitionOf(file, call.offset, comment);
    if (reads || writes) body.addAttribute(name, definition, !writes ? "R" : reads ? "RW" : "W");
  }

  #alias(body: Body, name: string, file: CFile, { args, offset, comment }: Call): void {
    const original = stringOf(args[0]);
    if (original) body.addAlias(name, original, definitionOf(file, offset, comment));
  }

  #mixin(body: Body, name: string, _: CFile, { name: how, offset }: Call): void {
    body.addMixin(how === "rb_extend_object" || body.singleton ? "extends" : "includes", name, {
      offset,
    });
  }

  /**
   * Finds the comment that says `Document-KIND:` for one of `names`. The name with its class is
   * tried first.
   */
  #override(
    kind: string,
    names: readonly string[],
    separators: readonly string[],
    { space }: Body,
    file: CFile,
  ): Comment | undefined {
    const keys = (owner: string) =>
      separators.flatMap((separator) => names.map((name) => `${kind} ${owner}${separator}${name}`));
    const local = [
      ...keys(space.name.split("::").at(-1)!),
      ...keys(""),
      ...names.map((name) => `${kind} ${name}`),
    ];
    return keys(space.name).map((key) => this.#overrides.get(key)).find(Boolean) ??
      local.map((key) => file.overrides.get(key)).find(Boolean);
  }

  #bodyOf(file: CFile, code: string, offset: number): Body | undefined {
    const name = this.#variables.nameOf(code, file, offset);
    if (name === undefined) return;
    const space = this.top.findOrCreate(name.replace(/\.$/, ""));
    for (let outer = space; outer.parent; outer = outer.parent) {
      if (outer.files.size === 0 || outer === space) outer.files.add(file.file.name);
    }
    if (/^rb_[ce]/.test(code)) space.kind ??= "class";
    if (space.name === "File::Constants") space.parent!.kind = "class";
    if (!this.#switches.has(space)) this.#switches.set(space, new Switches());
    return new Body(file.file, space, this.#switches.get(space)!, name.endsWith("."));
  }

  #warnUnknownClass(
    { file }: CFile,
    { name, args: [first = ""], offset, isCommented }: Call,
  ): void {
    if (/^\w+$/.test(first) && !isCommented) {
      file.warn(
        `Cannot tell which class or module "${first}" is: this ${name} is left out`,
        offset,
      );
    }
  }
}

/**
 * Makes a member's definition. In C, `:nodoc:` and `:doc:` stand in the comment above the code, and
 * not after the code. The comment is copied, because several members may share it.
 */
function definitionOf({ file }: CFile, offset: number, comment?: Comment): Definition {
  const modifiers = new Map(comment?.directives);
  if (!file.canHide) modifiers.delete("nodoc");
  return { offset, comment: comment && { ...comment }, modifiers };
}
