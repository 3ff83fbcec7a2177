/** Merges what was read from the sources into a store, which may be empty. */
import type { ApiAttribute, ApiClass, ApiMethod } from "../sources/api.ts";
import { orVerbatim } from "../sources/or_verbatim.ts";
import type { Host } from "../sources/options.ts";
import type { Reading } from "../sources/read_api.ts";
import { describeClass, describeMember, describePage, type StoreComment } from "./describe.ts";
import { marshalDump } from "./marshal_dump.ts";
import { type Index, writeIndex } from "./index.ts";
import { classFile, INDEX_FILE, methodFile, pageFile } from "./layout.ts";
import { type ClassPart, type ClassRecord, type ListedMember, writeClass } from "./records.ts";
import type { Store } from "./store.ts";
import { storedComment } from "./write_comment.ts";

export const ATTRIBUTE_WORDS: Readonly<Record<string, string>> = {
  R: "attr_reader",
  W: "attr_writer",
  RW: "attr_accessor",
};

/**
 * Returns the new bytes of each changed file by its path, or `null` for a file to remove. The index
 * comes last.
 */
export function updateStore(
  store: Store,
  { api, emptied, synonyms, files }: Reading,
  warn: Host["warn"],
): Map<string, Uint8Array | null> {
  const changes = new Map<string, Uint8Array | null>();
  const comments: StoreComment = orVerbatim(storedComment, warn);
  const { index } = store;
  const classes = new Map([...api.classes, ...emptied].map((owner) => [owner.name, owner]));
  for (const [name, original] of synonyms) {
    if (classes.has(original) && !classes.has(name)) {
      classes.set(name, { ...classes.get(original)!, name });
    }
  }
  const reread = new Set(files);
  for (const owner of classes.values()) {
    const { name } = owner;
    const old = store.class(name);
    for (const member of old?.members ?? []) {
      if (reread.has(member.file)) changes.set(methodFile(name, member), null);
    }
    for (const [file, member] of memberFiles(owner)) {
      changes.set(file, marshalDump(describeMember(owner, member, comments)));
    }
    const outer = classes.get(name.replace(/(?:^|::)[^:]*$/, ""));
    const parent = outer && { name: outer.name, isModule: outer.kind === "module" };
    const record = { ...merge(old, describeClass(owner, comments, classes), reread), parent };
    changes.set(classFile(name), marshalDump(writeClass(record)));
    addToIndex(index, record, owner);
  }
  for (const page of api.pages) {
    index.pages.add(page.file);
    changes.set(pageFile(page.file), marshalDump(describePage(page, comments)));
  }
  if (api.title) index.others.set("title", api.title);
  if (api.main) index.others.set("main", api.main);
  return changes.set(INDEX_FILE, marshalDump(writeIndex(index)));
}

/**
 * Gives each member its file. `attr_writer :a` and `def a` have the same file name. The attribute
 * gets that file, unless only the method has a comment.
 */
function memberFiles(
  { name, methods, attributes }: ApiClass,
): Map<string, ApiMethod | ApiAttribute> {
  const files = new Map<string, ApiMethod | ApiAttribute>(
    methods.map((method) => [methodFile(name, method), method]),
  );
  for (const attribute of attributes) {
    const file = methodFile(name, attribute);
    if (attribute.comment || !files.get(file)?.comment) files.set(file, attribute);
  }
  return files;
}

/**
 * Merges two records of a class. Of `old`, only the parts from files that were not read again stay.
 */
function merge(
  old: ClassRecord | undefined,
  fresh: ClassRecord,
  reread: ReadonlySet<string>,
): ClassRecord {
  if (!old) return fresh;
  const files = old.files.filter((file) => !reread.has(file));
  const join = <T extends ClassPart | ListedMember>(
    before: readonly T[],
    now: readonly T[],
  ): T[] => {
    const key = (part: T) => `${"singleton" in part && part.singleton}${part.name}`;
    const replaced = new Set(now.filter(({ name }) => name).map(key));
    return [...before.filter((part) => !reread.has(part.file) && !replaced.has(key(part))), ...now];
  };
  // A file that only reopens a class may not say what kind it is or what it inherits from.
  const isSettled = files.length > 0;
  const saysSuperclass = fresh.superclass !== undefined && fresh.superclass !== "Object";
  return {
    name: fresh.name,
    isModule: fresh.isModule && (old.isModule || !isSettled),
    superclass: isSettled && !saysSuperclass
      ? old.superclass ?? fresh.superclass
      : fresh.superclass,
    files: [...files, ...fresh.files],
    comments: join(old.comments, fresh.comments),
    constants: join(old.constants, fresh.constants),
    includes: join(old.includes, fresh.includes),
    extends: join(old.extends, fresh.extends),
    sections: join(old.sections, fresh.sections),
    members: join(old.members, fresh.members),
  };
}

/** Brings the index up to date with one class. */
function addToIndex(index: Index, record: ClassRecord, owner: ApiClass): void {
  const { name, members, superclass } = record;
  const set = (table: Map<string, string[]>, names: readonly string[]) =>
    names.length > 0 ? table.set(name, [...new Set(names)].sort()) : table.delete(name);
  const names = (singleton: boolean) =>
    members.filter((member) => member.singleton === singleton).map(({ name }) => name);
  const modules = new Map(owner.includes.map(({ name, module }) => [name, module]));
  const known = index.ancestors.get(name) ?? [];
  const mixins = record.includes.map(({ name }) =>
    modules.get(name) ?? known.find((full) => full.endsWith(`::${name}`)) ?? name
  );
  index.modules.add(name);
  set(index.ancestors, superclass ? [...mixins, superclass] : mixins);
  set(
    index.attributes,
    members.flatMap(({ access, name }) => access ? `${ATTRIBUTE_WORDS[access]} ${name}` : []),
  );
  set(index.class_methods, names(true));
  set(index.instance_methods, names(false));
}
