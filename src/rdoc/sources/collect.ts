/** Turns the namespaces that all files have filled into plain data. */
import { type ApiClass, type ApiMember, type ApiMixin, byText, memberKey } from "./api.ts";
import { shareCallSeqs } from "./call_seq.ts";
import type { Namespace } from "./namespace.ts";
import { type ApiOptions, LEAST_VISIBILITIES } from "./options.ts";

/** The classes and modules of a program. */
export interface Collected {
  classes: ApiClass[];
  /** The classes whose content is all hidden by directives. A store still lists them. */
  emptied: ApiClass[];
  /**
   * The names of the classes that directives hide. If such a class has visible content anyway, it
   * is in `classes` too.
   */
  hidden: Set<string>;
  /**
   * Maps each other name of a class, as in `Short = Long`, to the class's own name. A store files
   * the class under both.
   */
  synonyms: Map<string, string>;
}

export function collect(top: Namespace, { visibility = "protected" }: ApiOptions): Collected {
  const collected: Collected = { classes: [], emptied: [], hidden: new Set(), synonyms: new Map() };
  const limit = LEAST_VISIBILITIES.indexOf(visibility);

  /**
   * Collects a namespace and those within it. Returns the name of the list that it went into, if
   * any.
   */
  function visit(space: Namespace): "classes" | "emptied" | undefined {
    const inner = [...space.children.values()].map(visit);
    const isHidden = space.isNodoc || (space.wasHidden && space.definitions.length === 0);
    // The `A` of `class A::B` is shown only with its `B`.
    const standsAlone = space.definitions.length > 0 || inner.length === 0;
    const isShown = hasContent(space) || inner.includes("classes") || (standsAlone && !isHidden);
    if (isHidden) collected.hidden.add(space.name);
    if (!isShown && space.isNodoc && !inner.includes("emptied")) return;
    const list = isShown ? "classes" : "emptied";
    const keeps = (member: ApiMember) =>
      LEAST_VISIBILITIES.indexOf(member.visibility) <= limit || space.alwaysShown.has(member);
    const described = describe(space, keeps);
    collected[list].push(described);
    for (const { name, value, aliasOf } of described.constants) {
      const full = space.name === "Object" ? name : `${space.name}::${name}`;
      // RDoc makes a synonym if the value is a plain name or a full name, but not if it is a path
      // that is relative to an outer module.
      if (aliasOf && (!value.includes("::") || value.endsWith(aliasOf))) {
        collected.synonyms.set(full, aliasOf);
      }
    }
    return list;
  }

  for (const space of top.children.values()) visit(space);
  // For a top-level `Short = A::Long`, RDoc also makes the synonym `A::Short`, even if directives
  // hide the constant.
  for (const [name, value] of top.values) {
    const original = /^\w+(?:::\w+)+$/.test(value) && top.find(value);
    if (original) collected.synonyms.set(`${original.parent!.name}::${name}`, original.name);
  }
  collected.classes.sort(byText(({ name }) => name));
  return collected;
}

function hasContent(space: Namespace): boolean {
  const { definitions, methods, attributes, constants, includes } = space;
  return definitions.some(({ comment }) => comment !== "") ||
    methods.length + attributes.length + constants.size + includes.size + space.extends.size > 0;
}

function describe(space: Namespace, keeps: (member: ApiMember) => boolean): ApiClass {
  const { kind = "module", name, definitions } = space;
  const mixin = (mixin: ApiMixin): ApiMixin => {
    const found = space.find(mixin.name, mixin.name === name ? undefined : space);
    return found ? { ...mixin, module: found.name } : mixin;
  };
  const constants = [...space.constants.values()].filter(keeps).map((constant) => {
    const other = /^(?:::)?[A-Z][\w:]*$/.test(constant.value) && space.find(constant.value);
    return other ? { ...constant, aliasOf: other.name } : constant;
  });
  const methods = space.methods.filter(keeps);
  const shown = new Set(methods.map(memberKey));
  for (const method of methods) {
    method.aliases = method.aliases.filter((name) =>
      shown.has(memberKey({ name, singleton: method.singleton }))
    );
  }
  shareCallSeqs(methods);
  const named = new Set(definitions.map(({ file }) => file));
  const mentions = [...space.files].filter((file) => !named.has(file));
  return {
    kind,
    name,
    ...kind === "class" && name !== "BasicObject" && { superclass: superclassOf(space) },
    comment: definitions.map(({ comment }) => comment).filter(Boolean).join("\n\n"),
    definitions: [
      ...definitions,
      ...mentions.map((file) => ({ comment: "", markup: "rdoc" as const, file, line: 1 })),
    ],
    includes: [...space.includes.values()].map(mixin),
    extends: [...space.extends.values()].map(mixin),
    sections: [...space.sections.values()],
    constants,
    attributes: space.attributes.filter(keeps),
    methods,
  };
}

function superclassOf(space: Namespace): string {
  if (!space.superclass) return space.name === "Object" ? "BasicObject" : "Object";
  const { name, scope } = space.superclass;
  return scope.find(name, space)?.name ?? name.replace(/^::/, "");
}
