/** Defines the data that is read from a program's sources: its classes, members and pages. */
import type { Markup } from "../markup/options.ts";

/** The documentation of a program, as plain data. */
export interface Api {
  /** The argument of a `:title:` directive. */
  title?: string;
  /** The argument of a `:main:` directive. */
  main?: string;
  /** Classes and modules, sorted by their full names. */
  classes: ApiClass[];
  /** The files that are not code, sorted by name. */
  pages: ApiPage[];
}

/** A definition, and what its comment says. */
export interface Documented {
  /** The comment's text, without its marks, directives and private parts. It may be empty. */
  comment: string;
  /** What the comment is written in. */
  markup: Markup;
  /** The file of the definition, with forward slashes. */
  file: string;
  /** The first line of the definition, counted from 1. */
  line: number;
}

/** A file that is all text. */
export interface ApiPage extends Documented {
  /** The argument of its `:title:` directive. */
  title?: string;
}

/** A class or a module. Members are in the order of their definitions. */
export interface ApiClass {
  /** Whether it is a class or a module. */
  kind: "class" | "module";
  /** The full name, such as `Net::Queue`. */
  name: string;
  /** The superclass's full name if the sources define it, and otherwise its name as written. */
  superclass?: string;
  /** The comments of all its definitions, with blank lines between. */
  comment: string;
  /** One entry for each place that defines or reopens it. */
  definitions: Documented[];
  /** The modules of `include` and `prepend`. */
  includes: ApiMixin[];
  /** The modules of `extend`. */
  extends: ApiMixin[];
  /** The groups that `:section:`, `:category:` and TomDoc make. */
  sections: ApiSection[];
  /** Its constants, without the classes and modules. */
  constants: ApiConstant[];
  /** Its attributes. */
  attributes: ApiAttribute[];
  /** Its methods, aliases among them. */
  methods: ApiMethod[];
}

/** A module that a class mixes in. */
export interface ApiMixin extends Documented {
  /** The module's name as it is written. */
  name: string;
  /** Its full name, if the sources define it. */
  module?: string;
}

/** A group of members. */
export interface ApiSection extends Documented {
  /** The section's title, which its members have as their `section`. */
  title: string;
}

/** Who may call a method or name a constant. */
export type Visibility = "public" | "protected" | "private";

/** The fields that constants, attributes and methods share. */
export interface ApiMember extends Documented {
  /** The member's name, without that of its class. */
  name: string;
  /** Who may use it. */
  visibility: Visibility;
  /** The title of its section, if it is in one. */
  section?: string;
}

/** A constant. */
export interface ApiConstant extends ApiMember {
  /** The code that gives its value. */
  value: string;
  /** The full name of the class or module that it is another name for. */
  aliasOf?: string;
}

/** An attribute. */
export interface ApiAttribute extends ApiMember {
  /** Whether it belongs to the class itself, and not to its instances. */
  singleton: boolean;
  /** Whether it can be read, written or both. */
  access: "R" | "W" | "RW";
}

/** A method. `initialize` is given as the singleton method `new`. */
export interface ApiMethod extends ApiMember {
  /** Whether it belongs to the class itself, and not to its instances. */
  singleton: boolean;
  /**
   * The parameters in their parentheses, such as `(a, b = 1)`. It is empty if they are not known.
   */
  parameters: string;
  /** What it yields to a block: `key, value`. */
  yields?: string;
  /** The lines of its `call-seq:`, which are shown in place of the parameters. */
  callSeq?: string[];
  /** The name of the method that it is an alias for. */
  aliasOf?: string;
  /** The names of its aliases. */
  aliases: string[];
  /** Whether it calls `super`. */
  callsSuper: boolean;
  /** The method's code, without its indentation. */
  source?: { language: "ruby" | "c"; text: string };
}

/** Returns a full name such as `Box::new` or `Box#add`. */
export function memberName(owner: string, member: { name: string; singleton: boolean }): string {
  return owner + memberKey(member);
}

/** Returns `::new` or `#add`, which tells a method or attribute from the others of its class. */
export function memberKey({ name, singleton }: { name: string; singleton: boolean }): string {
  return (singleton ? "::" : "#") + name;
}

/** Lists the ways to call a method, from its `call-seq:` or else from its parameters. */
export function signaturesOf(
  { name, parameters, yields, callSeq }: Pick<
    ApiMethod,
    "name" | "parameters" | "yields" | "callSeq"
  >,
): string[] {
  if (callSeq) return callSeq;
  if (yields === undefined) return [name + parameters];
  const block = yields === "" ? "{ ... }" : `{ |${yields}| ... }`;
  return [`${name}${parameters.replace(/,? *&\w*(?=\)$)/, "")} ${block}`];
}

/** Returns a comparison that orders by code unit, which is the same in every locale. */
export function byText<T>(text: (item: T) => string): (a: T, b: T) => number {
  return (a, b) => text(a) < text(b) ? -1 : text(a) > text(b) ? 1 : 0;
}
