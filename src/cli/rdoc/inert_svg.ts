/** Makes an SVG image safe to publish. A browser runs the scripts of one that is opened as a page. */

/** The elements that only draw. */
const DRAWING = new Set(
  ("svg g defs symbol use title desc style path rect circle ellipse line polyline polygon text " +
    "tspan linearGradient radialGradient stop clipPath mask pattern marker").split(" "),
);

/** Matches the other things that could run a script, or could hide one from this check. */
const SUSPECT = new RegExp(
  [
    // Control characters and other encodings make a browser read other text than we do.
    String.raw`[\0-\x08\x0e-\x1f]`,
    String.raw`\sencoding\s*=(?!\s*["']utf-8["'])`,
    // Entities and XSLT can produce any element.
    String.raw`<!(?!--|\[CDATA\[|DOCTYPE)|<\?(?!xml\s)`,
    // These are event handlers, and links that may lead out of the file.
    String.raw`[\s:](?:on\w+|base)\s*=|href\s*=(?!\s*["']#)`,
  ].join("|"),
  "i",
);

/**
 * Returns a plain drawing as it is. Any other SVG is returned as an image within a new SVG of the
 * same size. It looks the same there, and browsers never run the scripts of an image.
 */
export function inertSvg(bytes: Uint8Array): Uint8Array | string {
  const text = new TextDecoder().decode(bytes);
  const onlyDraws = text.matchAll(/<([^\s/!?][^\s/>]*)/g).every(([, name]) => DRAWING.has(name!));
  if (onlyDraws && !SUSPECT.test(text)) return bytes;
  return `<svg xmlns="http://www.w3.org/2000/svg"${sizeAttributes(text)}>` +
    `<image width="100%" height="100%" href="data:image/svg+xml;base64,${bytes.toBase64()}"/></svg>\n`;
}

/** The `width`, `height` and `viewBox` attributes that give a new SVG the size of `svg`. */
function sizeAttributes(svg: string): string {
  const tag = /<svg\s[^>]*/.exec(svg)?.[0] ?? "";
  const valueOf = (name: string) =>
    new RegExp(String.raw`\s${name}\s*=\s*["']([\w\s.,%+-]+)["']`).exec(tag)?.[1];
  const box = valueOf("viewBox")?.trim().split(/[\s,]+/).slice(2).join(" ");
  const size = { width: valueOf("width"), height: valueOf("height"), viewBox: box && `0 0 ${box}` };
  return Object.entries(size).map(([name, value]) => value ? ` ${name}="${value}"` : "").join("");
}
