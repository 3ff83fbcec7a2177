/**
 * Reads and writes the files of classes and members. Each file holds a list of values, in an order
 * that RDoc fixes.
 */
import { dumped, fieldOf, listOf, symbol, textOf, type Value } from "./values.ts";
import { storedDocument } from "./write_comment.ts";

/** A comment, constant, mixin or section of a class, with the source file that it came from. */
export interface ClassPart {
  readonly name: string;
  readonly file: string;
  /** The part in its stored form. */
  readonly value: Value;
}

/** A method or an attribute, as its class lists it. Its comment is in a file of its own. */
export interface ListedMember {
  readonly name: string;
  readonly file: string;
  readonly singleton: boolean;
  readonly visibility: string;
  /** `R`, `W` or `RW`, if it is an attribute. */
  readonly access?: string;
}

/** The content of a class's file. */
export interface ClassRecord {
  readonly name: string;
  readonly isModule: boolean;
  readonly superclass?: string;
  /** The class or module that encloses it. */
  readonly parent?: { name: string; isModule: boolean };
  readonly files: string[];
  readonly comments: ClassPart[];
  readonly constants: ClassPart[];
  readonly includes: ClassPart[];
  readonly extends: ClassPart[];
  /** The sections, each with its comment as its value. */
  readonly sections: ClassPart[];
  readonly members: ListedMember[];
}

export function rubyClass(isModule: boolean): Value {
  return { kind: "class", name: isModule ? "RDoc::NormalModule" : "RDoc::NormalClass" };
}

export function writeClass(record: ClassRecord): Value {
  const { name, parent, members, files } = record;
  const values = (parts: readonly ClassPart[]) => parts.map(({ value }) => value);
  const methods = (singleton: boolean) =>
    ["public", "protected", "private"].map((visibility) => [
      symbol(visibility),
      members.filter((one) =>
        !one.access && one.singleton === singleton && one.visibility === visibility
      )
        .map(({ name, file }) => [name, file]),
    ]);
  const section = (title: Value, comments: Value[]) =>
    dumped("RDoc::Context::Section", [0, title, storedDocument(comments)]);
  return dumped(textOf(rubyClass(record.isModule)), [
    3,
    name.split("::").at(-1)!,
    name,
    record.superclass ?? null,
    storedDocument(values(record.comments)),
    members.filter(({ access }) => access)
      .map((
        { name, access, visibility, singleton, file },
      ) => [name, access!, symbol(visibility), singleton, file]),
    values(record.constants),
    values(record.includes),
    [["class", methods(true)], ["instance", methods(false)]],
    values(record.extends),
    [section(null, []), ...record.sections.map(({ name, value }) => section(name, [value]))],
    files,
    parent?.name ?? files[0] ?? null,
    parent ? rubyClass(parent.isModule) : { kind: "class", name: "RDoc::TopLevel" },
  ]);
}

export function readClass(value: Value): ClassRecord {
  const [
    ,
    ,
    name,
    superclass,
    comment,
    attributes,
    constants,
    includes,
    methods,
    extended,
    sections,
    files,
  ] = listOf(value);
  /** Reads parts that are lists. `name` and `file` are the indexes of those fields in each. */
  const parts = (list: Value | undefined, name: number, file: number) =>
    listOf(list).map((value) => ({
      name: textOf(listOf(value)[name]),
      file: textOf(listOf(value)[file]),
      value,
    }));
  const documents = (outer: Value | undefined, name = "") =>
    listOf(fieldOf(outer, "@parts")).map((value) => ({
      name,
      file: textOf(fieldOf(value, "@file")),
      value,
    }));
  const members: ListedMember[] = listOf(attributes).map(listOf).map((
    [name, access, visibility, singleton, file],
  ) => ({
    name: textOf(name),
    file: textOf(file),
    singleton: singleton === true,
    visibility: textOf(visibility),
    access: textOf(access),
  }));
  for (const [side, groups] of listOf(methods).map(listOf)) {
    for (const [visibility, list] of listOf(groups).map(listOf)) {
      for (const { name, file } of parts(list, 0, 1)) {
        members.push({ name, file, singleton: side === "class", visibility: textOf(visibility) });
      }
    }
  }
  return {
    name: textOf(name),
    isModule: textOf(value) === "RDoc::NormalModule",
    superclass: textOf(superclass) || undefined,
    files: listOf(files).map(textOf),
    comments: documents(comment),
    constants: parts(constants, 1, 6),
    includes: parts(includes, 0, 2),
    extends: parts(extended, 0, 2),
    sections: listOf(sections).map(listOf).filter(([, title]) => title).map(([, title, comment]) =>
      documents(comment, textOf(title))[0] ??
        { name: textOf(title), file: "", value: storedDocument([]) }
    ),
    members,
  };
}

/** The comment of one of a class's `constants`, `includes` or `extends`. */
export function commentOfPart({ value }: ClassPart): Value | undefined {
  return listOf(value)[Array.isArray(value) ? 1 : 5];
}

/** The content of the file of a method or an attribute. */
export interface MemberRecord {
  readonly name: string;
  readonly visibility: string;
  readonly comment: Value | undefined;
  readonly access?: string;
  readonly parameters: string;
  readonly yields?: string;
  readonly callSeq?: string[];
  readonly aliases: string[];
  readonly aliasOf?: string;
  readonly callsSuper: boolean;
}

export function readMember(value: Value): MemberRecord {
  const [
    ,
    name,
    ,
    access,
    visibility,
    comment,
    callSeq,
    yields,
    aliases,
    parameters,
    ,
    callsSuper,
    ,
    ,
    ,
    original,
  ] = listOf(value);
  const shared = { name: textOf(name), visibility: textOf(visibility), comment };
  if (textOf(value) === "RDoc::Attr") {
    return { ...shared, access: textOf(access), parameters: "", aliases: [], callsSuper: false };
  }
  return {
    ...shared,
    parameters: textOf(parameters),
    yields: typeof yields === "string" ? yields : undefined,
    callSeq: callSeq ? textOf(callSeq).trim().split(/\s*\n\s*/) : undefined,
    aliases: listOf(aliases).map((alias) => textOf(listOf(alias)[0])),
    aliasOf: textOf(listOf(original)[2]) || undefined,
    callsSuper: callsSuper === true,
  };
}
