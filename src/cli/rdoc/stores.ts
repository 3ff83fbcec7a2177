/** Finds and opens the `ri` stores on this machine. */
import { attempt, granted, quietly, tryStat } from "../../files/os.ts";
import { Fault } from "../../base/fault.ts";
import { unlessMissing } from "../../base/missing.ts";
import { INDEX_FILE } from "../../rdoc/store/layout.ts";
import { Store } from "../../rdoc/store/store.ts";
import { readEnv } from "../terminal.ts";

export type StoreKind = "system" | "site" | "home" | "gems";

export function openStore(path: string, title?: string): Store {
  const read = (file: string) =>
    attempt("read", file, () => unlessMissing(() => Deno.readFileSync(file)));
  return new Store(path, read, title);
}

/** The store that `--ri` writes to unless told otherwise. */
export function homeStore(): string {
  const home = readEnv("HOME") || readEnv("USERPROFILE");
  if (!home) {
    throw new Fault("Cannot find your own store: HOME is not set", { hint: "name one with --op" });
  }
  const old = `${home}/.rdoc`;
  return tryStat(old) ? old : `${readEnv("XDG_DATA_HOME") || `${home}/.local/share`}/rdoc`;
}

/** Lists the existing stores of these kinds, each with a title such as `gem rake-13.0.6`. */
export function standardStores(kinds: readonly StoreKind[]): { path: string; title: string }[] {
  const home = readEnv("HOME") ?? "";
  const programs = (readEnv("PATH") ?? "").split(Deno.build.os === "windows" ? ";" : ":");
  const installed = programs.filter((folder) =>
    tryStat(`${folder}/ruby`) ?? tryStat(`${folder}/ruby.exe`)
  )
    .map((folder) => quietly(() => Deno.realPathSync(folder))?.replace(/[/\\]bin$/, "") ?? []);
  const prefixes = [...new Set([...installed.flat(), "/usr", "/usr/local"])];
  const versions = prefixes.flatMap((prefix) => below(`${prefix}/share/ri`));
  const gemHomes = [
    ...readEnv("GEM_HOME")?.split("\n") ?? [],
    ...[...prefixes.map((prefix) => `${prefix}/lib/ruby/gems`), "/var/lib/gems"].flatMap(below),
    ...[`${home}/.gem/ruby`, `${home}/.local/share/gem/ruby`].flatMap(below),
  ];
  const places: Record<StoreKind, [path: string, title: string][]> = {
    system: versions.map((folder) => [`${folder}/system`, "ruby core"]),
    site: versions.map((folder) => [`${folder}/site`, "ruby site"]),
    home: [quietly(homeStore) ?? []].flat().map((path) => [path, path]),
    gems: gemHomes.flatMap((folder) => below(`${folder}/doc`))
      .map((folder) => [`${folder}/ri`, `gem ${folder.split("/").at(-1)}`]),
  };
  return [...new Map(kinds.flatMap((kind) => places[kind]))]
    .filter(([path]) => tryStat(`${path}/${INDEX_FILE}`)).map(([path, title]) => ({ path, title }));
}

function below(folder: string): string[] {
  const entries = granted("read", folder) ? quietly(() => [...Deno.readDirSync(folder)]) : [];
  return (entries ?? []).map(({ name }) => `${folder}/${name}`).sort();
}
