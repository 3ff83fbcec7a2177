/** Gathers the licences of the libraries that the build holds. */
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./places.ts";

/** The name of the file that lists them. */
export const LICENCES = "THIRD_PARTY_LICENSES.txt";

const read = (...path: string[]) => readFileSync(join(...path), "utf8").trim();

/**
 * The text of {@link LICENCES} for the bundled files at `paths`. It covers their packages and all
 * that those depend on, because a package such as markdown-it ships its dependencies within one file.
 */
export function licencesOf(paths: readonly string[]): string {
  const bundled = paths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const folders = new Set(bundled.map((folder) => realpathSync(join(ROOT, folder))));
  // This loop also visits the folders that it adds.
  for (const folder of folders) {
    const { name, dependencies = {} } = JSON.parse(read(folder, "package.json"));
    for (const dependency of Object.keys(dependencies)) {
      folders.add(realpathSync(join(folder.slice(0, -name.length), dependency)));
    }
  }
  const licences = [...folders].map((folder) => licenceOfPackage(folder)).sort();
  return `Mucgly holds these libraries, or one that depends on them.\n${licences.join("")}`;
}

/** One entry of the list: the package in `folder`, with the notices found there and in `others`. */
export function licenceOfPackage(folder: string, ...others: string[]): string {
  const { name, version, license, author } = JSON.parse(read(folder, "package.json"));
  const texts = [folder, ...others].flatMap((place) =>
    readdirSync(place).filter((file) => /^(?:licen[cs]e|notice|thirdpartynotice)/i.test(file))
      .sort().map((file) => read(place, file))
  );
  if (texts.length === 0) {
    if (author) texts.push(`By ${author.name ?? author}.`);
    texts.push(
      `The package ships no text of its licence. See https://spdx.org/licenses/${license}`,
    );
  }
  return `\n${["-".repeat(80), `${name} ${version} (${license})`, ...texts].join("\n\n")}\n`;
}
