/**
 * Adds members to a class or module, as far as directives and visibility allow. The readers of Ruby
 * and of C share it.
 */
import { STATUS } from "../markup/read/tomdoc.ts";
import type { ApiAttribute, ApiMember, ApiMethod, Documented, Visibility } from "./api.ts";
import { type Comment, noComment, signatureOverrides, takeCallSeq } from "./comment.ts";
import type { Namespace } from "./namespace.ts";
import type { SourceFile } from "./source_file.ts";

/**
 * The state that directives such as `:stopdoc:` have set for one namespace. It lasts to the end of
 * the file.
 */
export class Switches {
  /** Whether the namespace's comment and its members are documented. */
  members = true;
  /** Whether the classes and modules within it are documented. */
  nested = true;
  /** True after `:enddoc:`, when nothing can turn documentation on again. */
  ended = false;
  section?: string;

  set(members: boolean, nested: boolean = members): void {
    if (!this.ended) Object.assign(this, { members, nested });
  }
}

/** The place of a definition in its file, with its comment and directives. */
export interface Definition {
  readonly offset: number;
  readonly comment?: Comment;
  /** The directives in a comment after the definition's code, such as `# :nodoc:`. */
  readonly modifiers?: ReadonlyMap<string, string>;
}

/**
 * The inside of one `class`, `module` or `class <<`, or the top level of a file. In C, a body
 * stands for the class to which a call adds a member.
 */
export class Body {
  visibility: Visibility = "public";

  /** `singleton` is set within `class <<`. */
  constructor(
    readonly file: SourceFile,
    readonly space: Namespace,
    readonly switches: Switches,
    readonly singleton: boolean = false,
  ) {}

  /**
   * Carries out the directives of a comment that stands on its own lines, and not after code. Such
   * directives apply to the whole namespace.
   */
  applyDirectives(comment: Comment, offset: number): void {
    for (const [name, argument] of comment.directives) {
      if (name === "section") {
        this.switches.section = this.#section(argument, { offset, comment });
        comment.text = "";
      } else if (this.file.canHide) {
        this.applySwitch(name, argument);
      }
    }
  }

  /** Carries out a directive that turns documentation on or off. */
  applySwitch(directive: string, argument: string): void {
    const { switches, space } = this;
    if (directive === "stopdoc" || directive === "enddoc") switches.set(false);
    if (directive === "enddoc") switches.ended = true;
    if (directive === "startdoc") switches.set(true);
    if (directive === "doc") switches.set(true, switches.nested);
    if (directive === "nodoc") {
      switches.set(false, !/all/i.test(argument));
      space.isNodoc = true;
    }
  }

  documented({ offset, comment = noComment(this.file) }: Definition): Documented {
    const { text, markup } = comment;
    const shown = markup === "tomdoc" ? text.replace(STATUS, "") : text;
    return { comment: shown, markup, file: this.file.name, line: this.file.lineAt(offset) };
  }

  /** Returns the fields that every member has, or nothing if directives hide this member. */
  member(name: string, definition: Definition): ApiMember | undefined {
    const { comment, modifiers, offset } = definition;
    const { owner } = this.space;
    owner.files.add(this.file.name);
    if (!this.switches.members || modifiers?.has("nodoc")) {
      owner.wasHidden = true;
      return;
    }
    const status = comment?.markup === "tomdoc" ? STATUS.exec(comment.text)?.[1] : undefined;
    const category = comment?.directives.get("category") ?? status;
    const section = category === undefined
      ? this.switches.section
      : this.#section(category, { offset });
    const { visibility } = this;
    return { name, visibility, ...this.documented(definition), ...section && { section } };
  }

  addMethod(name: string, definition: Definition, known: Partial<ApiMethod>): void {
    const { comment, modifiers = new Map() } = definition;
    const callSeq = comment && takeCallSeq(comment);
    const member = this.member(name, definition);
    if (!member) return;
    const directives = new Map([...comment?.directives ?? [], ...modifiers]);
    const method: ApiMethod = {
      ...member,
      singleton: this.singleton,
      parameters: "",
      aliases: [],
      callsSuper: false,
      ...known,
      ...signatureOverrides(directives),
      ...callSeq && { callSeq },
    };
    if (name === "initialize" && !method.singleton) {
      const keepsName = [...directives.keys()].some((name) => /^not[-_]?new$/.test(name));
      const asNew = { name: "new", singleton: true };
      Object.assign(method, keepsName ? { visibility: "protected" } : asNew);
    }
    const { owner } = this.space;
    if (method.name === "new" && method.singleton) owner.addConstructor(method, name !== "new");
    else owner.addMethod(method);
    if (modifiers.has("doc")) owner.alwaysShown.add(method);
  }

  addAttribute(name: string, definition: Definition, access: ApiAttribute["access"]): void {
    const member = this.member(name, definition);
    if (!member) return;
    const attribute = { ...member, singleton: this.singleton, access };
    this.space.owner.addAttribute(attribute);
    if (definition.modifiers?.has("doc")) this.space.owner.alwaysShown.add(attribute);
  }

  addAlias(name: string, aliasOf: string, definition: Definition): void {
    const member = this.member(name, definition);
    if (member) this.space.owner.addAlias({ ...member, singleton: this.singleton, aliasOf });
  }

  addConstant(name: string, definition: Definition, value: string): void {
    const member = this.member(name, definition);
    if (!member) return;
    const { owner } = this.space;
    const constant = { ...member, visibility: "public" as const, value };
    owner.add(owner.constants, name, constant);
    if (definition.modifiers?.has("doc")) owner.alwaysShown.add(constant);
  }

  addMixin(how: "includes" | "extends", name: string, definition: Definition): void {
    if (!this.member(name, definition)) return;
    const { owner } = this.space;
    owner.add(owner[how], name, { name, ...this.documented(definition) });
  }

  /** Records a section, and returns its title. An empty title returns to the default section. */
  #section(title: string, definition: Definition): string | undefined {
    if (title === "" || !this.space.parent) return;
    this.space.add(this.space.sections, title, { title, ...this.documented(definition) });
    return title;
  }
}
