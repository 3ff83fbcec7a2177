/** Converts the classes, members and pages that were read to the records of a store. */
import {
  type ApiAttribute,
  type ApiClass,
  type ApiConstant,
  type ApiMethod,
  type ApiMixin,
  type ApiPage,
  byText,
  type Documented,
  memberKey,
  memberName,
} from "../sources/api.ts";
import { type ClassRecord, rubyClass } from "./records.ts";
import { dumped, symbol, type Value } from "./values.ts";
import { storedDocument } from "./write_comment.ts";

const PARSERS = { rdoc: "Simple", tomdoc: "Simple", markdown: "Markdown", rd: "RD" };

/** Converts a comment to its stored form. */
export type StoreComment = (documented: Documented) => Value;

export function describeClass(
  owner: ApiClass,
  comments: StoreComment,
  classes: ReadonlyMap<string, ApiClass>,
): ClassRecord {
  const { name, kind, superclass, definitions } = owner;
  const part = (name: string, { file }: Documented, value: Value) => ({ name, file, value });
  const mixin = (mixin: ApiMixin) =>
    part(mixin.name, mixin, [mixin.name, comments(mixin), mixin.file]);
  // In RDoc, a constant that also names a class gets the comment of an earlier definition of that
  // class.
  const commentSource = (constant: ApiConstant) =>
    classes.get(`${name}::${constant.name}`)?.definitions.find(({ comment, file, line }) =>
      comment && (file === constant.file ? line < constant.line : file < constant.file)
    ) ?? constant;
  const byName = byText<{ name: string }>(({ name }) => name);
  return {
    name,
    isModule: kind === "module",
    superclass,
    files: [...new Set(definitions.map(({ file }) => file))],
    // A class needs at least an empty comment, or `ri` would not list its methods.
    comments: definitions.filter(({ comment }, index) => comment || index === 0).map((one) =>
      part("", one, comments(one))
    ),
    constants: owner.constants.map((constant) =>
      part(
        constant.name,
        constant,
        dumped("RDoc::Constant", [
          0,
          constant.name,
          `${name}::${constant.name}`,
          symbol(constant.visibility),
          constant.aliasOf ?? null,
          comments({ ...commentSource(constant), file: constant.file }),
          constant.file,
          ...placeOf(owner, constant.section),
        ]),
      )
    ),
    includes: owner.includes.map(mixin),
    extends: owner.extends.map(mixin),
    sections: owner.sections.map((section) => part(section.title, section, comments(section))),
    members: [...owner.attributes, ...owner.methods].sort(byName),
  };
}

export function describeMember(
  owner: ApiClass,
  member: ApiMethod | ApiAttribute,
  comments: StoreComment,
): Value {
  const { name, singleton, file } = member;
  const head = [3, name, memberName(owner.name, member)];
  const visibilityAndComment = [symbol(member.visibility), comments(member)];
  const place = placeOf(owner, member.section);
  if ("access" in member) {
    return dumped("RDoc::Attr", [
      ...head,
      member.access,
      ...visibilityAndComment,
      singleton,
      file,
      owner.name,
      ...place.slice(1),
    ]);
  }
  // `ri` fails on an alias whose original it cannot load.
  const { aliasOf } = member;
  const isAlias = aliasOf !== undefined && hasMethod(owner, aliasOf, singleton);
  return dumped("RDoc::AnyMethod", [
    ...head,
    singleton,
    ...visibilityAndComment,
    member.callSeq ? `${member.callSeq.join("\n")}\n` : null,
    member.yields ?? null,
    member.aliases.map((alias) => [alias, storedDocument([], file)]),
    member.parameters,
    file,
    member.callsSuper,
    ...place,
    isAlias ? [owner.name, singleton, aliasOf] : null,
  ]);
}

export function describePage(page: ApiPage, comments: StoreComment): Value {
  const parser: Value = { kind: "class", name: `RDoc::Parser::${PARSERS[page.markup]}` };
  return dumped("RDoc::TopLevel", [0, page.file, parser, comments(page)]);
}

/**
 * Returns the fields that say where a member is: the last part of its class's name, the kind of
 * that class, and the member's section.
 */
function placeOf({ name, kind }: ApiClass, section: string | undefined): Value[] {
  return [name.split("::").at(-1)!, rubyClass(kind === "module"), section ?? null];
}

const methodNames = new WeakMap<ApiClass, Set<string>>();

function hasMethod(owner: ApiClass, name: string, singleton: boolean): boolean {
  if (!methodNames.has(owner)) {
    methodNames.set(owner, new Set(owner.methods.map(memberKey)));
  }
  return methodNames.get(owner)!.has(memberKey({ name, singleton }));
}
