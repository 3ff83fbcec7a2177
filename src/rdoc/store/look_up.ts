/** Builds the document that `--ri` shows for a name. */
import type { Block, ListItem } from "../markup/tree.ts";
import { memberName, signaturesOf } from "../sources/api.ts";
import { type FoundMember, type StoreSet, unknownName } from "./names.ts";
import { commentBlocks } from "./read_comment.ts";
import { type ClassPart, type ClassRecord, commentOfPart } from "./records.ts";
import type { Store } from "./store.ts";
import { ATTRIBUTE_WORDS } from "./update.ts";

const CLASS = String.raw`\p{Lu}[\p{L}\p{N}_]*(?:::\p{Lu}[\p{L}\p{N}_]*)*`;
/**
 * Splits a name into class, separator and member. Any word before `#` is a class, because C can
 * give a module a name in lower case.
 */
const MEMBER = new RegExp(`^(?:(?:::)?([\\w:]+(?=#)|${CLASS}(?=::|[#.])))?(::|[#.])?(.+)$`, "su");
const RULE: Block = { type: "rule" };

/**
 * Returns the document for `name`, or throws a `Fault` if the name is unknown. If `all` is set, a
 * class is followed by each of its methods.
 */
export function lookUp(storeSet: StoreSet, name: string, all: boolean): Block[] {
  const [, source, page] = /^(.*?[^:]):(?!:)(.*)$/s.exec(name) ?? [];
  if (source !== undefined) return pageBlocks(storeSet, name, source, page!);
  const path = name.replace(/^::(?=\p{Lu})/u, "");
  const isClass = new RegExp(`^${CLASS}$`, "u").test(path);
  const classes = isClass || storeSet.classNames.includes(path) ? storeSet.expand(path) : [];
  const [, owner, separator, member] = MEMBER.exec(name) ?? [];
  if (classes[0] === path) return classBlocks(storeSet, path, all);
  const constant = owner && separator === "::" ? constantBlocks(storeSet, owner, member!) : [];
  if (constant.length > 0) return constant;
  if (classes.length === 1) return classBlocks(storeSet, classes[0]!, all);

  const sides = separator === "#" ? [false] : separator === "::" ? [true] : [true, false];
  const owners = owner ? storeSet.expand(owner) : storeSet.classNames;
  if (owner && owners.length !== 1) throw unknownName(name, storeSet.classNames, owner);
  const found = owner
    ? storeSet.inherited(owners[0]!, member!, sides)
    : owners.flatMap((owner) => storeSet.members(owner, member ?? "", sides));
  const prefix = owner ? owners[0]! + separator : separator ?? "";
  if (found.length > 0) {
    return [
      heading(1, prefix + member),
      ...found.flatMap((one) => memberBlocks(one, owners)),
    ];
  }
  if (isClass) {
    throw unknownName(
      name,
      classes.length > 0 ? classes : storeSet.classNames,
      classes.length > 0 ? "" : path,
    );
  }
  throw unknownName(
    name,
    storeSet.memberNames(owner ? storeSet.ancestry(owners[0]!) : owners, sides),
    member,
    prefix,
  );
}

function heading(level: number, text: string): Block {
  return { type: "heading", level, id: "", children: [{ type: "text", text, literal: true }] };
}

function paragraph(text: string): Block {
  return { type: "paragraph", children: [{ type: "text", text, literal: true }] };
}

function origin({ title }: Store): Block {
  return paragraph(`(from ${title})`);
}

function names(title: string, list: readonly string[]): Block[] {
  return list.length === 0 ? [] : [heading(2, title), { type: "verbatim", text: list.join("\n") }];
}

function parts(title: string, list: readonly ClassPart[]): Block[] {
  const items = list.map((part): ListItem => ({
    labels: [[{ type: "code", text: part.name }]],
    blocks: commentBlocks(commentOfPart(part)),
  }));
  return items.length === 0
    ? []
    : [heading(2, title), { type: "list", style: "label", start: 1, items }];
}

function classBlocks(storeSet: StoreSet, name: string, all: boolean): Block[] {
  const found = storeSet.stores.flatMap((store) => {
    const record = store.class(name);
    return record ? { store, record } : [];
  });
  const superclasses = found.flatMap(({ record }) => record.superclass ?? []);
  const superclass = superclasses.find((name) => name !== "Object") ?? superclasses[0];
  return [
    heading(1, superclass ? `${name} < ${superclass}` : name),
    ...found.flatMap(({ store, record }) => [
      origin(store),
      ...overview(record),
      ...(all ? record.members : []).flatMap(({ name: member, singleton }) => {
        const record = store.member(name, member, singleton);
        if (!record) return [];
        const title = heading(2, memberName(name, { name: member, singleton }));
        return [
          RULE,
          title,
          ...memberBlocks({ store, owner: name, singleton, record }, [name]).slice(1),
        ];
      }),
    ]),
  ];
}

function overview(record: ClassRecord): Block[] {
  const comment = record.comments.flatMap(({ value }) => commentBlocks(value));
  const methods = (singleton: boolean) =>
    record.members.filter((one) => !one.access && one.singleton === singleton).map(({ name }) =>
      name
    ).sort();
  const attributes = record.members.filter(({ access }) => access);
  return [
    ...comment.length > 0 ? [RULE, ...comment, RULE] : [],
    ...parts("Includes", record.includes),
    ...parts("Extended by", record.extends),
    ...parts("Constants", record.constants),
    ...names("Class methods", methods(true)),
    ...names("Instance methods", methods(false)),
    ...names(
      "Attributes",
      attributes.map(({ access, name }) => `${ATTRIBUTE_WORDS[access!]} ${name}`),
    ),
  ];
}

function constantBlocks(storeSet: StoreSet, owner: string, name: string): Block[] {
  const blocks = storeSet.stores.flatMap((store) => {
    const constant = store.class(owner)?.constants.find((constant) => constant.name === name);
    return constant ? [origin(store), ...commentBlocks(commentOfPart(constant))] : [];
  });
  return blocks.length === 0 ? [] : [heading(1, `${owner}::${name}`), ...blocks];
}

/** Describes one member. `asked` are the classes that the name was looked up in. */
function memberBlocks(
  { store, owner, singleton, record }: FoundMember,
  asked: readonly string[],
): Block[] {
  const { name, access, aliasOf, aliases, visibility } = record;
  const original = aliasOf === undefined ? undefined : store.member(owner, aliasOf, singleton);
  const own = commentBlocks(record.comment);
  // In a store that `rdoc` made, the original's call-seq holds the lines of its aliases too.
  const callSeq = record.callSeq ??
    original?.callSeq?.filter((line) => line.split(/[\s.({]+/).includes(name));
  const calls = access
    ? [`${ATTRIBUTE_WORDS[access]} :${name}`]
    : signaturesOf({ ...record, callSeq: callSeq?.length ? callSeq : undefined });
  const notes = [
    visibility !== "public" && `This method is ${visibility}.`,
    aliasOf && `This method is an alias for ${memberName(owner, { name: aliasOf, singleton })}.`,
    aliases.length > 0 && `Also aliased as: ${aliases.join(", ")}.`,
  ];
  return [
    origin(store),
    ...asked.length === 1 && asked[0] === owner ? [] : [heading(2, `Implementation from ${owner}`)],
    RULE,
    { type: "verbatim", text: calls.join("\n") },
    RULE,
    ...own.length > 0 ? own : commentBlocks(original?.comment),
    ...notes.flatMap((note) => note ? paragraph(`(${note})`) : []),
  ];
}

/**
 * Shows a page such as `ruby:NEWS`, `rake:README` or `DIR:README`. If `page` is empty, it lists the
 * store's pages.
 */
function pageBlocks(storeSet: StoreSet, name: string, source: string, page: string): Block[] {
  const store = storeSet.stores.find(({ title, path }) =>
    [title, path, title.replace(/ core$|^gem (.*)-[^-]*$/, "$1")].includes(source)
  );
  if (!store) throw unknownName(name, []);
  const pages = [...store.index.pages];
  if (page === "") {
    return [heading(1, `Pages in ${store.title}`), { type: "verbatim", text: pages.join("\n") }];
  }
  const fits = pages.includes(page)
    ? [page]
    : pages.filter((file) => `/${file}`.replace(/\.[^./]*$/, "").endsWith(`/${page}`));
  if (fits.length === 1) return commentBlocks(store.page(fits[0]!));
  throw unknownName(
    name,
    fits.length > 0 ? fits : pages,
    fits.length > 0 ? "" : page,
    `${source}:`,
  );
}
