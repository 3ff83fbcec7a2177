/** Walks the tree of a Ruby file, and records its classes and members with their comments. */
import type { Visibility } from "../api.ts";
import { takeLine } from "../comment.ts";
import { Namespace } from "../namespace.ts";
import type { SourceFile } from "../source_file.ts";
import { Body, type Definition, Switches } from "../body.ts";
import { type CommentBlock, Comments } from "./comments.ts";
import type { Node, Span } from "./deserialize.ts";
import { ACCESS, addMadeMembers, NAMING_ALONE } from "./made_members.ts";
import {
  argumentsOf,
  codeOf,
  constantName,
  literalNames,
  madeClass,
  oneLine,
  signatureOf,
} from "./nodes.ts";
import { parseRuby } from "./prism.ts";

const VISIBILITY = /^(public|protected|private)(?:_(class_method|constant))?$/;

/**
 * A method's body is read only if it has one of these words. Other bodies add nothing to the
 * documentation, and make up most of a program.
 */
const NOTEWORTHY = /\b(?:yield|super|def)\b/;
/** Matches from the end of a method's name or parameters to its closing parenthesis. */
const HEAD_END = /(?:(?:[\s(,]|#.*\n)*\))?/y;

/**
 * What directly encloses a piece of code. Within a block or a method, a call such as `private` may
 * not apply to the enclosing class.
 */
type Nesting = "body" | "block" | "method";

/** Adds what a Ruby file defines to `top`. A file that does not parse adds nothing. */
export function readRuby(file: SourceFile, top: Namespace): void {
  try {
    const { root, comments, errors: [error] } = parseRuby(file.text, NOTEWORTHY);
    if (error) return file.warn(`Cannot parse this file: ${error.message}`, error.start);
    new RubyReader(file, new Comments(file, comments), top).read(root);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    file.warn("Cannot parse this file: it nests too deep", 0);
  }
}

class RubyReader {
  readonly #switches = new Map<Namespace, Switches>();
  #body: Body;
  /**
   * The innermost `class` or `module`, to which constants are added. The block of a `Struct.new`
   * does not count.
   */
  #scope: Namespace;
  /**
   * The comment above a call such as `private`, kept for a definition in its arguments or below it.
   */
  #pendingComment?: CommentBlock;

  constructor(readonly file: SourceFile, readonly comments: Comments, top: Namespace) {
    this.#body = this.#bodyOf(top);
    this.#scope = top;
  }

  read(root: Node): void {
    this.#visit(root, "body");
    this.#commentFor(Infinity);
  }

  #visit(node: Node, nesting: Nesting): void {
    switch (node.type) {
      case "Class":
      case "Module":
        return this.#namespace(node);
      case "SingletonClass":
        return this.#singletonClass(node, nesting);
      case "Def":
        return this.#def(node);
      case "ConstantWrite":
      case "ConstantOrWrite":
        return this.#constants(node, [node.name]);
      case "ConstantPathWrite":
        return this.#constants(node, [constantName(node.target)]);
      case "MultiWrite":
        return this.#constants(node, node.children.slice(0, -1).map(constantName));
      case "AliasMethod":
        if (nesting !== "method") this.#alias(node, [node.newName!, node.oldName!]);
        return;
      case "Call":
        if (nesting !== "method" && this.#call(node, nesting)) return;
        break;
      case "If":
      case "Unless":
        // In `def m; end if x`, Prism lists the condition first. The order of the text is needed,
        // so that the method gets the comment above it.
        node.children.sort((a, b) => a.start - b.start);
        break;
      case "Block":
      case "Lambda":
        if (nesting === "body") nesting = "block";
    }
    for (const child of node.children) this.#visit(child, nesting);
  }

  /**
   * Reads the comments before `offset`, and returns the one that documents the code there. A
   * comment with `:method: NAME` declares a member of its own instead, unless `defines` says that
   * the code defines that name.
   */
  #commentFor(
    offset: number,
    defines?: (name: string, isFirstLine: boolean) => boolean,
  ): CommentBlock | undefined {
    let found = this.#pendingComment && this.#pendingComment.reach >= offset
      ? this.#pendingComment
      : undefined;
    this.#pendingComment = undefined;
    for (let comment; (comment = this.comments.nextBefore(offset));) {
      this.#body.applyDirectives(comment, comment.start);
      const naming = NAMING_ALONE.exec(comment.text);
      const standsAlone = naming?.[2] && !defines?.(naming[2], naming.index === 0);
      if (comment.reach >= offset && !standsAlone) found = comment;
      else addMadeMembers(this.#body, comment);
    }
    return found;
  }

  /** Keeps `comment` for the first definition within the arguments of `call`. */
  #keepForArguments(comment: CommentBlock | undefined, call: Node): void {
    this.#pendingComment = comment && { ...comment, reach: call.end };
  }

  /**
   * Finds the comment and directives of `node`. Directives may follow any line of `head`, and the
   * node's last line.
   */
  #definition(
    node: Span & { name?: string },
    head: Span = { start: node.start, end: node.start },
  ): Definition & { modifiers: Map<string, string> } {
    const comment = this.#commentFor(node.start, (name) => name === node.name);
    return { offset: node.start, comment, modifiers: this.comments.modifiers(head, node.end) };
  }

  #bodyOf(space: Namespace, singleton = false): Body {
    if (!this.#switches.has(space)) this.#switches.set(space, new Switches());
    return new Body(this.file, space, this.#switches.get(space)!, singleton);
  }

  /** Returns the namespace that `path` names here. Its missing parts are created as modules. */
  #findOrCreate(path: string): Namespace {
    const space = this.#scope.findOrCreate(path);
    for (let outer = space; outer.parent && outer.files.size === 0; outer = outer.parent) {
      outer.files.add(this.file.name);
    }
    return space;
  }

  /**
   * Returns the class of `def X.m` or `class << X`. Any other object gets a namespace that is
   * thrown away.
   */
  #named(node: Node): Namespace {
    const { space } = this.#body;
    if (node.type === "Self" && space.parent) return space;
    const path = constantName(node);
    return path && !this.#scope.hasValue(path) ? this.#findOrCreate(path) : new Namespace();
  }

  /** Splits `A::B::C` into the namespace `A::B` and the name `C`. */
  #split(path: string): [Namespace, string] {
    const cut = path.lastIndexOf("::");
    return cut < 0
      ? [this.#scope, path]
      : [this.#findOrCreate(path.slice(0, cut)), path.slice(cut + 2)];
  }

  #enter(body: Body, node: Node, nesting: Nesting = "body", scope: Namespace = body.space): void {
    const outer = [this.#body, this.#scope] as const;
    [this.#body, this.#scope] = [body, scope];
    if (node.body) this.#visit(node.body as Node, nesting);
    this.#commentFor(node.end);
    [this.#body, this.#scope] = outer;
  }

  /**
   * Reads the body of `node` into a namespace that is thrown away, so that its comments are not
   * given to later code.
   */
  #skip(node: Node): void {
    this.#enter(this.#bodyOf(new Namespace()), node);
  }

  #namespace(node: Node): void {
    // In `class A < Struct.new(:x) do … end`, the block's methods are shown as those of `A`.
    const made = node.superclass && madeClass(this.file, node.superclass);
    const headEnd = made?.block.start ?? (node.superclass ?? node.constantPath)!.end;
    const definition = {
      offset: node.start,
      // A class's comment may mention `:method:`. Only a comment that starts with `:method:` is
      // about that method instead.
      comment: this.#commentFor(node.start, (_, isFirstLine) => !isFirstLine),
      modifiers: this.comments.modifiers({ start: node.start, end: headEnd }),
    };
    const path = constantName(node.constantPath);
    if (path === undefined || this.#body.switches.ended) return this.#skip(node);
    const superclass = made
      ? made.superclass
      : node.superclass && oneLine(this.file, node.superclass);
    const kind = node.type === "Class" ? "class" : "module";
    const body = this.#open(path, { kind, superclass }, definition);
    if (made) this.#enter(this.#bodyOf(body.space), made.block, "body", this.#scope);
    this.#enter(body, node);
  }

  /** Records one definition of the class or module `path`, and gives its body. */
  #open(
    path: string,
    { kind, superclass }: { kind: "class" | "module"; superclass?: string },
    definition: Definition,
  ): Body {
    const [parent, name] = this.#split(path);
    const space = parent.child(name);
    const body = this.#bodyOf(space);
    space.files.add(this.file.name);
    if (space.kind !== "class") space.kind = kind;
    if (superclass) space.superclass ??= { name: superclass, scope: this.#scope };
    if (!this.#bodyOf(parent).switches.nested) body.switches.set(false);
    for (const [name, argument] of definition.modifiers ?? []) body.applySwitch(name, argument);
    if (body.switches.members) space.definitions.push(body.documented(definition));
    else space.wasHidden = true;
    return body;
  }

  #singletonClass(node: Node, nesting: Nesting): void {
    const definition = this.#definition({ start: node.start, end: node.start });
    const isNodoc = definition.modifiers.has("nodoc");
    if (nesting === "method" || (isNodoc && node.expression!.type !== "Self")) {
      return this.#skip(node);
    }
    const space = this.#named(node.expression!);
    const isSelf = space === this.#body.space;
    const body = this.#bodyOf(space, true);
    const { members, nested } = body.switches;
    const isHidden = isNodoc || (!isSelf && !this.#body.switches.nested);
    if (isHidden) body.switches.set(false);
    this.#enter(body, node);
    if (isHidden) body.switches.set(members, nested);
  }

  #def(node: Node): void {
    const { receiver, nameLoc, parameters } = node;
    HEAD_END.lastIndex = (parameters ?? nameLoc)!.end;
    HEAD_END.test(this.file.text);
    const head = { start: node.start, end: HEAD_END.lastIndex };
    const definition = this.#definition(node, head);
    this.comments.takeOpening(head.end, node.end, definition.modifiers);
    // A `:method:` line that names this very method says nothing new.
    if (definition.comment) takeLine(definition.comment, NAMING_ALONE);
    const space = receiver ? this.#named(receiver) : this.#body.space;
    const body = space === this.#body.space ? this.#body : this.#bodyOf(space);
    body.addMethod(node.name!, definition, {
      ...signatureOf(this.file, node),
      // `private` applies only to methods without a receiver.
      ...receiver && { singleton: true, visibility: "public" },
      source: { language: "ruby", text: codeOf(this.file, node) },
    });
    this.#enter(this.#body, node, "method", this.#scope);
  }

  /**
   * Adds constants. One whose value is like `Struct.new do … end` is also a class, with the members
   * of that block.
   */
  #constants(node: Node, paths: readonly (string | undefined)[]): void {
    if (!paths.some(Boolean)) return;
    const definition = this.#definition(node);
    const value = paths.length === 1 ? codeOf(this.file, node.value!) : "";
    for (const path of paths.filter((path) => path !== undefined)) {
      const [space, name] = this.#split(path);
      space.values.set(name, value);
      if (!this.#body.switches.ended) {
        this.#bodyOf(space).addConstant(name, definition, value);
      }
    }
    const made = paths.length === 1 && madeClass(this.file, node.value!);
    if (!made || this.#body.switches.ended) return;
    this.#enter(this.#open(paths[0]!, made, definition), made.block, "body", this.#scope);
  }

  #alias(node: Node, nodes: readonly Node[]): void {
    const [name, original] = nodes.map((node) => literalNames([node])[0]);
    const definition = this.#definition({ start: node.start, end: node.end, name });
    if (name && original) this.#body.addAlias(name, original, definition);
  }

  /** Reads a call that defines something, and tells whether its arguments need no further visit. */
  #call(node: Node, nesting: Nesting): boolean {
    const name = node.name!;
    const given = argumentsOf(node);
    if (!node.receiver && (name === "include" || name === "prepend" || name === "extend")) {
      this.#mixins(node, name === "extend" || this.#body.singleton ? "extends" : "includes");
    } else if (nesting !== "body") {
      return false;
    } else if (node.receiver) {
      return this.#otherCall(node);
    } else if (ACCESS.has(name)) {
      const definition = this.#definition(node, node);
      const access = name === "attr" && given[1]?.type === "True" ? "RW" : ACCESS.get(name)!;
      for (const name of literalNames(given)) this.#body.addAttribute(name, definition, access);
    } else if (name === "alias_method") {
      this.#alias(node, given);
    } else if (VISIBILITY.test(name) || name === "module_function") {
      this.#visibility(node, given);
    } else {
      return this.#otherCall(node);
    }
    return true;
  }

  #mixins(node: Node, how: "includes" | "extends"): void {
    const definition = this.#definition(node);
    for (const module of argumentsOf(node)) {
      const name = module.type === "Self" ? this.#body.space.name : constantName(module);
      if (name) this.#body.addMixin(how, name, definition);
    }
  }

  #otherCall(node: Node): boolean {
    const comment = this.#commentFor(node.start, () => true);
    const mayBeMacro = !node.receiver && !node.name!.startsWith("require");
    if (argumentsOf(node)[0]?.type === "Def") this.#keepForArguments(comment, node);
    else if (comment) {
      addMadeMembers(this.#body, comment, comment.isMeta && mayBeMacro ? node : undefined);
    }
    return false;
  }

  #visibility(node: Node, given: readonly Node[]): void {
    const body = this.#body;
    const [, word = "public", of] = VISIBILITY.exec(node.name!) ?? [];
    const visibility = word as Visibility;
    const outer = body.visibility;
    // The comments above the call are read first, so that their members get the old visibility.
    const comment = this.#commentFor(
      node.start,
      (name) => given.some((argument) => mayDefine(argument, name)),
    );
    if (given.length === 0) {
      this.#pendingComment = comment;
      if (!of) body.visibility = visibility;
      return;
    }
    // A definition in the arguments takes the visibility and the comment.
    this.#keepForArguments(comment, node);
    body.visibility = visibility;
    for (const argument of given) this.#visit(argument, "body");
    body.visibility = outer;
    if (this.#pendingComment) addMadeMembers(body, this.#pendingComment);
    this.#pendingComment = undefined;
    const defined = given.flatMap(({ type, name }) => type === "Def" && of ? name! : []);
    for (const name of [...literalNames(given), ...defined]) {
      const { owner } = body.space;
      const constant = owner.constants.get(name);
      if (node.name === "module_function") makeModuleFunction(owner, name);
      else if (of !== "constant") owner.setVisibility(name, body.singleton || !!of, visibility);
      else if (constant) constant.visibility = visibility;
    }
  }
}

/** Whether an argument of a call such as `private` may define the member `name`. */
function mayDefine(argument: Node, name: string): boolean {
  if (argument.type !== "Call") return argument.name === name;
  return !ACCESS.has(argument.name!) || literalNames(argumentsOf(argument)).includes(name);
}

function makeModuleFunction(module: Namespace, name: string): void {
  const member = module.callable(name, false);
  if (!member) return;
  const copy = { singleton: true, visibility: "public" } as const;
  if ("access" in member) module.addAttribute({ ...member, ...copy });
  else module.addMethod({ ...member, ...copy, aliases: [...member.aliases] });
  member.visibility = "private";
}
