/** Makes the HTML of a site, by running Mucgly templates on the pages that src/rdoc plans. */
import { Fault } from "../../base/fault.ts";
import { MucglyError } from "../../base/mucgly_error.ts";
import { compile } from "../../engine/library/template.ts";
import { Site } from "../../rdoc/site/site.ts";
import { ASSETS, TEMPLATE_SUFFIX, TEMPLATES } from "../../rdoc/site/theme.ts";
import type { SiteOptions } from "../../rdoc/site/viewpoint.ts";
import type { Api } from "../../rdoc/sources/api.ts";
import type { Host } from "../../rdoc/sources/options.ts";
import { filesBelow, type StaticFiles } from "./static_files.ts";

type Render = (variables: Record<string, unknown>) => Promise<string>;

/**
 * Compiles the templates, and returns a function that makes a site's pages with them. A template in
 * `folder` replaces the built-in one of its name. The theme's other files are added to `statics`.
 */
export async function htmlSite(
  folder: string | undefined,
  options: SiteOptions,
  statics: StaticFiles,
  warn: Host["warn"],
): Promise<(api: Api) => AsyncIterable<readonly [string, string]>> {
  const own = folder === undefined ? new Map<string, Uint8Array>() : themeFiles(folder);
  const renders = new Map<string, Render>();
  for (const [name, text] of Object.entries(TEMPLATES)) {
    const file = name + TEMPLATE_SUFFIX;
    const bytes = own.get(file);
    const source = bytes ? new TextDecoder().decode(bytes) : text;
    renders.set(name, await compileAs(bytes ? `${folder}/${file}` : file, source, folder, warn));
  }
  for (const [name, content] of [...own, ...Object.entries(ASSETS)]) {
    if (!name.endsWith(".rx")) statics.offer(name, content);
  }
  return async function* (api) {
    const site = new Site(api, options, warn);
    for (const { path, template, variables } of site.pages()) {
      const body = await renders.get(template)!(variables);
      yield [path, await renders.get("layout")!({ ...variables, body })];
    }
    yield ["search_index.js", site.searchIndex()];
  };
}

/** The files below the folder that `--template` names. */
function themeFiles(folder: string): Map<string, Uint8Array> {
  const files = filesBelow(folder);
  const known = [
    ...Object.keys(TEMPLATES).map((name) => name + TEMPLATE_SUFFIX),
    ...Object.keys(ASSETS),
  ];
  if (known.some((name) => files.has(name))) return files;
  throw new Fault(
    `Cannot use the template "${folder}": it is no folder with a file to replace one of the site's`,
    {
      hint: `those are ${known.join(", ")}`,
    },
  );
}

/** Compiles a template whose errors and warnings name `file` rather than `<TEXT>`. */
async function compileAs(
  file: string,
  text: string,
  folder: string | undefined,
  warn: Host["warn"],
): Promise<Render> {
  const named = (name: string) => name === "<TEXT>" ? file : name;
  const locate = (
    { file, line = 1, column = 1, excerpt: [before, after] = ["", ""] }: MucglyError,
  ) => file === undefined ? undefined : { file: named(file), line, column, before, after };
  const rethrow = (error: unknown): never => {
    if (!(error instanceof MucglyError)) throw error;
    const chain = error.chain.map((step) => ({ ...step, file: named(step.file) }));
    throw new MucglyError(error.reason, { location: locate(error), hint: error.hint, chain });
  };
  const template = await compile(text, {
    strict: true,
    autoEscape: "html",
    includeDirs: folder === undefined ? [] : [folder],
    onWarning: (warning) => warn(warning.reason, locate(warning), warning.hint),
  }).catch(rethrow);
  return (variables) => template.render(variables).catch(rethrow);
}
