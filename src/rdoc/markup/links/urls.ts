/** Checks URLs, and works out the relative ones between the pages of a site. */

/**
 * The schemes that a link may have. Any other is refused, since an unknown scheme might run a
 * script.
 */
const SAFE_SCHEMES = new Set(
  "http https ftp ftps sftp ssh git svn irc ircs mailto news tel sms xmpp file".split(" "),
);

/**
 * Percent-encodes the characters that could end an attribute. Returns nothing for a URL that could
 * run a script.
 */
export function safeUrl(url: string): string | undefined {
  // Browsers skip white space and control characters when they read a scheme.
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(url.replace(/[\s\p{Cc}\p{Cf}]/gu, ""))?.[1];
  if (scheme !== undefined && !SAFE_SCHEMES.has(scheme.toLowerCase())) return undefined;
  return url.replace(/[\s\p{Cc}"<>\\`]/gu, encodeURIComponent);
}

/** Splits `path` into its folders and file name, and resolves `.` and `..`. */
export function segmentsOf(path: string): string[] {
  const segments: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === ".." && segments.length > 0 && segments.at(-1) !== "..") segments.pop();
    else if (segment !== "" && segment !== ".") segments.push(segment);
  }
  return segments;
}

/** The leading segments that `a` and `b` share. */
export function commonStart(a: readonly string[], b: readonly string[]): string[] {
  const length = a.findIndex((segment, index) => segment !== b[index]);
  return a.slice(0, length < 0 ? a.length : length);
}

/** The URL of `target` for a page in `folder`. */
export function relativeUrl(folder: readonly string[], target: readonly string[]): string {
  const shared = commonStart(folder, target).length;
  const down = target.slice(shared).map((segment) => encodeURIComponent(segment.toWellFormed()));
  return [...folder.slice(shared).fill(".."), ...down].join("/");
}

/** Rewrites `url`, which is relative to the folder `root`, for a page in `folder`. */
export function rootedUrl(url: string, root: readonly string[], folder: readonly string[]): string {
  if (/^(?:[a-z][a-z\d+.-]*:|[/#])/i.test(url)) return url;
  const way = relativeUrl(folder, root);
  return way === "" ? url : `${way}/${url}`;
}

/** The fragment that leads to the anchor `id`. */
export function fragment(id: string): string {
  return `#${encodeURIComponent(id)}`;
}
