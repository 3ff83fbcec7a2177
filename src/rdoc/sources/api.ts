import type { Markup } from "../markup/options.ts";

/** What a program's sources document. It is plain data. */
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
  /** Without comment marks, directives and private parts; empty if there is none. */
  comment: string;
  /** What the comment is written in. */
  markup: Markup;
  /** The file of the definition, with forward slashes. */
  file: string;
  /** Its first line, from 1. */
  line: number;
}

/** A file that is all text. */
export interface ApiPage extends Documented {
  /** The argument of its `:title:` directive. */
  title?: string;
}

/** A class or a module. Members are in the order of their definitions. */
export interface ApiClass {
  /** Which of the two it is. */
  kind: "class" | "module";
  /** In full: `Net::Queue`. */
  name: string;
  /** In full if the sources define it, and else as written. */
  superclass?: string;
  /** The comments of all its definitions, with blank lines between. */
  comment: string;
  /** Each place that opens it. */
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
  /** As written. */
  name: string;
  /** Its full name, if the sources define it. */
  module?: string;
}

/** A group of members. */
export interface ApiSection extends Documented {
  /** What its members have as their `section`. */
  title: string;
}

/** Who may call a method or name a constant. */
export type Visibility = "public" | "protected" | "private";

/** What constants, attributes and methods share. */
export interface ApiMember extends Documented {
  /** Without its class. */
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
  /** With their parentheses: `(a, b = 1)`. Empty if they are not known. */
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
  /** Its code, less the indentation. */
  source?: { language: "ruby" | "c"; text: string };
}

/** `Box::new` or `Box#add`. */
export function memberName(owner: string, member: { name: string; singleton: boolean }): string {
  return owner + (member.singleton ? "::" : "#") + member.name;
}

/** The ways to call a method, one a line. */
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

/** Orders by code unit, which is the same in every locale. */
export function byText<T>(text: (item: T) => string): (a: T, b: T) => number {
  return (a, b) => text(a) < text(b) ? -1 : text(a) > text(b) ? 1 : 0;
}
