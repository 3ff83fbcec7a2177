/** Writes the report of `--coverage-report`, which lists what has no comment. */
import { type ApiMethod, type Documented, memberKey, memberName } from "../sources/api.ts";
import type { Reading } from "../sources/read_api.ts";
import type { Member } from "./anchors.ts";
import { SiteMap, type Topic } from "./site_map.ts";
import { NameResolver } from "./resolver.ts";

const KINDS = ["Classes", "Modules", "Constants", "Attributes", "Methods", "Parameters"] as const;

/**
 * Writes the report. At `level` 1, a parameter counts as documented only if its method's comment
 * shows its name as code.
 */
export function coverageReport(
  { api, files, hidden }: Reading,
  level: number,
): { text: string; isComplete: boolean } {
  const resolver = new NameResolver(new SiteMap({ ...api, pages: [] }, "", () => {}));
  const counts = new Map(
    KINDS.slice(0, level > 0 ? 6 : 5).map((kind) => [kind, { all: 0, undocumented: 0 }]),
  );
  const missing: string[] = [];
  const count = (
    kind: typeof KINDS[number],
    isDocumented: boolean,
    at: Documented | undefined,
    name: string,
  ) => {
    counts.get(kind)!.all++;
    if (isDocumented) return;
    counts.get(kind)!.undocumented++;
    missing.push(`  ${at ? `${at.file}:${at.line}: ` : ""}${name}\n`);
  };
  for (const topic of resolver.siteMap.classes.values()) {
    const { kind, name, comment, definitions, constants, attributes, methods } = topic.class!;
    count(
      kind === "class" ? "Classes" : "Modules",
      comment !== "" || hidden.has(name),
      definitions[0],
      `${kind} ${name}`,
    );
    for (const constant of constants) {
      const comment = constant.comment ||
        resolver.siteMap.classes.get(constant.aliasOf ?? "")?.class?.comment;
      count("Constants", Boolean(comment), constant, `${name}::${constant.name}`);
    }
    for (const member of [...attributes, ...methods]) {
      const full = memberName(name, member);
      count(
        "access" in member ? "Attributes" : "Methods",
        isDocumentedMember(resolver, topic, member),
        member,
        full,
      );
      if (level === 0 || "access" in member || member.aliasOf !== undefined) continue;
      for (const parameter of parameterNames(member)) {
        const isShown = new RegExp(
          `(?:\\+|<tt>|<code>|\`)${parameter}[+<\`]|^${parameter} +- `,
          "m",
        ).test(member.comment);
        count("Parameters", isShown, member, `${full}, parameter ${parameter}`);
      }
    }
  }
  const total = [...counts.values()].reduce((a, b) => ({
    all: a.all + b.all,
    undocumented: a.undocumented + b.undocumented,
  }));
  const width = String(Math.max(total.all, files.length)).length;
  const row = (title: string, { all, undocumented }: { all: number; undocumented?: number }) =>
    `  ${`${title}:`.padEnd(11)} ${String(all).padStart(width)}${
      undocumented === undefined ? "" : ` (${undocumented} undocumented)`
    }\n`;
  const percent = total.all === 0 ? 100 : 100 * (total.all - total.undocumented) / total.all;
  const text = [
    missing.length > 0
      ? `The following items are not documented:\n\n${missing.join("")}`
      : "100% documentation!\n",
    row("Files", { all: files.length }),
    [...counts].map(([kind, count]) => row(kind, count)).join(""),
    `${row("Total", total)}  ${percent.toFixed(2)}% documented\n`,
  ].join("\n");
  return { text, isComplete: missing.length === 0 };
}

/**
 * Whether a member counts as documented. For an alias, the comment of its original is enough. For a
 * method, the comment of the method that it overrides is enough.
 */
function isDocumentedMember(
  resolver: NameResolver,
  topic: Topic,
  member: Member & { singleton: boolean },
): boolean {
  const names = [member.name, "aliasOf" in member && member.aliasOf || member.name];
  return "callSeq" in member ||
    resolver.ancestry(topic).some(({ members }) =>
      names.some((name) => members.get(memberKey({ name, singleton: member.singleton }))?.comment)
    );
}

function parameterNames({ parameters }: ApiMethod): string[] {
  // Brackets and strings in default values are removed, because their commas separate no
  // parameters.
  const flat = parameters.slice(1, -1).replace(
    /"[^"]*"|'[^']*'|\([^()]*\)|\[[^[\]]*\]|\{[^{}]*\}/g,
    "",
  );
  return flat.split(",").flatMap((part) => /^[ *]*(\w+)/.exec(part)?.[1] ?? []);
}
