/** Runs `mucgly --rdoc`: reads the settings and the sources, and writes a site or a store. */
import { Fault } from "../../base/fault.ts";
import { MucglyError } from "../../base/mucgly_error.ts";
import { VERSION } from "../../base/version.ts";
import { sourceHost } from "../../engine/members/source_host.ts";
import { DiskFileSystem } from "../../files/disk_file_system.ts";
import { granted, tryStat } from "../../files/os.ts";
import { paths } from "../../files/paths.ts";
import { commonStart, segmentsOf } from "../../rdoc/markup/links/urls.ts";
import type { SiteOptions } from "../../rdoc/site/viewpoint.ts";
import type { Api } from "../../rdoc/sources/api.ts";
import type { Host } from "../../rdoc/sources/options.ts";
import { readApi, type Reading } from "../../rdoc/sources/read_api.ts";
import { preload } from "../../base/large_files.ts";
import { Progress } from "../progress.ts";
import { formatReport } from "../report.ts";
import { Status } from "../status.ts";
import { detectTerminal, print, printable, readEnv, say } from "../terminal.ts";
import { helpText, parseArguments, wordsOf } from "./arguments.ts";
import { OutputFolder } from "./output_folder.ts";
import { RDOC, type RdocSettings, readSettings } from "./settings.ts";
import { StaticFiles } from "./static_files.ts";

const SAVED_OPTIONS = ".rdoc_options";

type SiteFile = readonly [path: string, content: string];

/**
 * Writes the documentation. A writer is made before the sources are read, so that a bad folder or
 * template is refused early.
 */
interface DocsWriter {
  readonly folder: OutputFolder;
  write(reading: Reading): void | Promise<void>;
}

export async function rdoc(args: readonly string[]): Promise<number> {
  const typed = parseArguments(args, RDOC);
  if (typed.given.has("--help") || typed.given.has("--version")) {
    print(typed.given.has("--help") ? helpText(RDOC) : `mucgly ${VERSION}\n`);
    return Status.done;
  }
  const terminal = detectTerminal();
  const disk = new DiskFileSystem();
  let progress: Progress | undefined;
  const warn: Host["warn"] = (message, location, hint) => {
    progress?.wipe();
    say(formatReport("warning", new MucglyError(message, { location, hint }), terminal.color));
  };
  const saved = granted("read", SAVED_OPTIONS)
    ? sourceHost(disk, undefined, warn).read(SAVED_OPTIONS)
    : undefined;
  const settings = readSettings([
    ...saved ? [(await import("./saved_options.ts")).savedOptions(SAVED_OPTIONS, saved, warn)] : [],
    parseArguments(wordsOf(readEnv("RDOCOPT")), RDOC, " in RDOCOPT"),
    typed,
  ], warn);
  const host = projectHost(disk, settings, warn);
  const showsProgress = terminal.progress && !settings.quiet;
  const [writer] = await Promise.all([
    settings.coverage === undefined ? writerFor(settings, host) : undefined,
    preload("prism"),
  ]);

  if (showsProgress) {
    host.progress = (done, total, path) => (progress ??= new Progress(total)).update(done, path);
  }
  let reading: Reading;
  try {
    reading = readApi(settings.paths.map((path) => paths.slashed(path)), settings.api, host);
  } finally {
    progress?.wipe();
  }
  const { api, files } = reading;
  if (files.length === 0) {
    throw new Fault(`There is nothing to document in ${settings.paths.join(", ")}`);
  }
  if (settings.title !== undefined) api.title = settings.title;
  if (settings.main !== undefined) {
    // `--main` may be a path from the working folder, a path from the root, or a class's name.
    const name = host.nameOf(settings.main);
    api.main = files.includes(name) ? name : paths.names(settings.main).join("/");
  }

  if (!writer) {
    const { coverageReport } = await import("../../rdoc/site/coverage.ts");
    const { text, isComplete } = coverageReport(reading, settings.coverage!);
    print(printable(text));
    return isComplete ? Status.done : Status.error;
  }
  await writer.write(reading);
  if (showsProgress) say(printable(summary(reading, writer.folder.path)));
  return Status.done;
}

/** Returns the host that reads the project's files, and names them relative to `--root`. */
function projectHost(
  disk: DiskFileSystem,
  { encoding, root }: RdocSettings,
  warn: Host["warn"],
): Host {
  const host = sourceHost(disk, encoding, warn);
  // Pipes and sockets count as binary, because opening one would wait for ever or fail.
  const isBinary = (path: string) => tryStat(path)?.isFile === false || host.isBinary(path);
  if (root === undefined) return { ...host, isBinary };
  if (!tryStat(root)?.isDirectory) {
    throw new Fault(`Cannot use "${root}" as the root: no such folder`);
  }
  const namesOf = (path: string) => segmentsOf(paths.slashed(paths.join(Deno.cwd(), path)));
  const top = namesOf(root);
  const nameOf = (path: string) => {
    const names = namesOf(path);
    const shared = commonStart(top, names).length;
    return [...top.slice(shared).fill(".."), ...names.slice(shared)].join("/");
  };
  return { ...host, isBinary, nameOf };
}

async function writerFor(settings: RdocSettings, host: Host): Promise<DocsWriter> {
  if (settings.format === "ri") return await storeWriter(settings, host.warn);
  const folder = new OutputFolder(settings.output ?? "doc", settings.forceOutput);
  const statics = new StaticFiles(settings.copyFiles, folder.path, settings.root);
  const makeFiles = await siteMaker(settings, statics, host);
  return {
    folder,
    async write({ api }) {
      for await (const [name, content] of makeFiles(api)) folder.write(name, content);
      for (const [name, content] of statics.files) folder.write(name, content);
      folder.replace();
    },
  };
}

async function siteMaker(
  settings: RdocSettings,
  statics: StaticFiles,
  { nameOf, warn }: Host,
): Promise<(api: Api) => Iterable<SiteFile> | AsyncIterable<SiteFile>> {
  const options: SiteOptions = {
    ...settings,
    pageDir: settings.pageDir && nameOf(settings.pageDir),
    provideImage: (name) => statics.provideImage(name),
  };
  if (settings.format === "json") {
    return (api) => [["api.json", `${JSON.stringify(api, null, 2)}\n`]];
  }
  if (settings.format === "markdown") {
    const { markdownSite } = await import("../../rdoc/site/markdown_site.ts");
    return (api) => markdownSite(api, options, warn);
  }
  return await (await import("./html_site.ts")).htmlSite(settings.template, options, statics, warn);
}

async function storeWriter(
  { output, forceOutput }: RdocSettings,
  warn: Host["warn"],
): Promise<DocsWriter> {
  const [{ homeStore, openStore }, { updateStore }, { INDEX_FILE }] = await Promise.all([
    import("./stores.ts"),
    import("../../rdoc/store/update.ts"),
    import("../../rdoc/store/layout.ts"),
  ]);
  const folder = new OutputFolder(output ?? homeStore(), forceOutput, INDEX_FILE);
  return {
    folder,
    write(reading) {
      for (const [name, bytes] of updateStore(openStore(folder.path), reading, warn)) {
        if (bytes) folder.write(name, bytes);
        else folder.remove(name);
      }
      folder.finish();
    },
  };
}

function summary({ api, files }: Reading, folder: string): string {
  const methods = api.classes.reduce((count, { methods }) => count + methods.length, 0);
  return `Files: ${files.length}. Classes and modules: ${api.classes.length}. ` +
    `Methods: ${methods}. Written to ${folder}\n`;
}
