/** Reads a project's files, each with the reader for its kind, and returns their documentation. */
import { Fault } from "../../base/fault.ts";
import type { Api } from "./api.ts";
import { readExtensions } from "./c/extensions.ts";
import { checkedPaths, checkOptions } from "./check.ts";
import { collect, type Collected } from "./collect.ts";
import { findFiles, kindOf } from "./find_files.ts";
import { Namespace } from "./namespace.ts";
import type { ApiOptions, Host } from "./options.ts";
import { readPage } from "./page.ts";
import { readRuby } from "./ruby/read_ruby.ts";
import { SourceFile } from "./source_file.ts";

/** The documentation that was read, with the further facts that stores and reports need. */
export interface Reading extends Omit<Collected, "classes"> {
  readonly api: Api;
  /** The names of the files that were read. */
  readonly files: string[];
}

/** Reads the Ruby, C and pages at and below `paths`. */
export function readApi(
  paths: string | readonly string[],
  options: ApiOptions,
  host: Host,
): Reading {
  checkOptions(options);
  const found = findFiles(checkedPaths(paths), options, host);
  const api: Api = { classes: [], pages: [] };
  const top = new Namespace();
  const files: string[] = [];
  const open = (path: string) => {
    host.progress?.(files.length, found.length, path);
    const text = host.read(path);
    if (text === undefined) throw new Fault(`Cannot read "${path}": no such file or folder`);
    const file = new SourceFile(path, text, options, host, api);
    files.push(file.name);
    return file;
  };
  // C is read first, because Ruby files reopen the classes that an extension defines.
  readExtensions(found.filter((path) => kindOf(path) === "c").map(open), top);
  for (const path of found) {
    const kind = kindOf(path);
    if (kind === "c" || (!kind && host.isBinary(path))) continue;
    const file = open(path);
    if (kind === "ruby" || (!kind && /^#!.*\bruby/.test(file.text))) readRuby(file, top);
    else api.pages.push(...[readPage(file, kind) ?? []].flat());
  }
  const { classes, ...others } = collect(top, options);
  return { api: { ...api, classes }, ...others, files };
}
