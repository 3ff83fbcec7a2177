import type { ApiOptions } from "../../src/rdoc/mod.ts";
import type { Host } from "../../src/rdoc/sources/options.ts";
import { readApi } from "../../src/rdoc/sources/read_api.ts";

/** Reads `files`, which are in memory. A string is the text of a.rb. */
export function read(
  files: string | Record<string, string>,
  options: ApiOptions = {},
  paths = ["."],
) {
  const tree = new Map(Object.entries(typeof files === "string" ? { "a.rb": files } : files));
  const warnings: string[] = [];
  const host: Host = {
    read: (path) => tree.get(path),
    isBinary: (path) => tree.get(path)?.includes("\0") ?? false,
    nameOf: (path) => path,
    list(path) {
      const prefix = path === "." ? "" : `${path}/`;
      const below = [...tree.keys()].filter((name) => name.startsWith(prefix))
        .map((name) => name.slice(prefix.length).split("/"));
      const entries = new Map(below.map(([name, deeper]) => [name, { name, isFolder: !!deeper }]));
      return entries.size > 0 ? [...entries.values()] : undefined;
    },
    warn: (message, at) =>
      warnings.push(at ? `${at.file}:${at.line}:${at.column}: ${message}` : message),
  };
  const reading = readApi(paths, options, host);
  return { ...reading.api, reading, warnings, warn: host.warn };
}

/** A line for each class and member, such as `private A#m(x) {y}: Its comment.` */
export function outline(files: string | Record<string, string>, options?: ApiOptions): string[] {
  const said = ({ comment }) => comment && `: ${comment}`;
  const seen = ({ visibility }) => visibility === "public" ? "" : `${visibility} `;
  return read(files, options).classes.flatMap((owner) => {
    const { kind, name, superclass } = owner;
    const full = (member) => seen(member) + name + (member.singleton ? "." : "#") + member.name;
    return [
      `${kind} ${name}${superclass && !/Object$/.test(superclass) ? ` < ${superclass}` : ""}${
        said(owner)
      }`,
      ...owner.includes.map((mixin) => `${name} includes ${mixin.module ?? mixin.name}`),
      ...owner.extends.map((mixin) => `${name} extends ${mixin.module ?? mixin.name}`),
      ...owner.constants.map((one) =>
        `${seen(one)}${name}::${one.name} = ${one.value}${said(one)}`
      ),
      ...owner.attributes.map((one) => `${full(one)} [${one.access}]${said(one)}`),
      ...owner.methods.map((one) =>
        full(one) + one.parameters + (one.yields === undefined ? "" : ` {${one.yields}}`) +
        (one.aliasOf ? ` -> ${one.aliasOf}` : "") + said(one)
      ),
    ];
  });
}
