/** Holds the built-in templates, styles and script of a site. `--template` can replace each. */
import { STYLE } from "../markup/write/page.ts";
import classPage from "./theme/class.html.rx" with { type: "text" };
import contents from "./theme/contents.html.rx" with { type: "text" };
import layout from "./theme/layout.html.rx" with { type: "text" };
import page from "./theme/page.html.rx" with { type: "text" };
import style from "./theme/site.css" with { type: "text" };
import script from "./theme/site.js" with { type: "text" };

/** The extension of a template's file. */
export const TEMPLATE_SUFFIX = ".html.rx";

export const TEMPLATES = { layout, class: classPage, page, contents };

/** The files that are copied into the site, by name. */
export const ASSETS: Readonly<Record<string, string>> = {
  "site.css": `${STYLE.trimStart()}\n${style}`,
  "site.js": script,
};
