/**
 * Never called. Being literal, these have Deno fetch the libraries for Markdown, which `render` can
 * neither wait for nor ask a permission for. That costs time at every start, and so Mucgly's own
 * modules import no value from `../mod.ts`.
 */
export const FETCH_MARKDOWN = (): unknown[] => [
  import("../../base/packages/markdown_it.ts"),
  import("../../base/packages/markdown_it_deflist.ts"),
  import("../../base/packages/markdown_it_footnote.ts"),
];
