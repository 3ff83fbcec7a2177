// Runs a site's search box and menu, and lets long names wrap. Pages work without this script.
(() => {
  const MAX_RESULTS = 50;
  /** Matches where one part of a name ends: after `::` or `_`, say, or before a capital. */
  const JOINT = /(?<=\w(?:::|[_/#.(]))(?=\w)|(?<=[a-z]{3})(?=[A-Z])/g;
  const root = document.currentScript.src;
  // These ids are in camel case, so that no heading or constant can have the same anchor.
  const [box, results, menu] = ["siteSearch", "siteResults", "siteMenu"].map((id) =>
    document.getElementById(id)
  );

  /** Lets the long names below `parent` break between their parts, rather than within a word. */
  function addBreaks(parent) {
    const walker = document.createTreeWalker(parent, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    for (const text of texts) {
      if (!/\S{18}/.test(text.data) || text.parentElement.closest("pre, script, style")) continue;
      const parts = text.data.replace(/\S{18,}/g, (name) => name.replace(JOINT, "\0")).split("\0");
      text.replaceWith(...parts.flatMap((part) => [document.createElement("wbr"), part]).slice(1));
    }
  }
  addEventListener("DOMContentLoaded", () => addBreaks(document.body));
  if (!box || !results || !menu) return;

  const wide = matchMedia("(min-width: 64rem)");
  const fold = () => menu.open = wide.matches;
  wide.addEventListener("change", fold);
  menu.addEventListener("click", (event) => event.target.closest("a") && fold());
  fold();

  // The menu starts with the current class in view, even where the list is long.
  addEventListener("DOMContentLoaded", () => {
    const side = menu.closest("nav");
    const current = menu.querySelector("details[open] > ul [aria-current]");
    if (!side || !current || !wide.matches) return;
    const depth = current.getBoundingClientRect().bottom - side.getBoundingClientRect().top;
    if (depth > side.clientHeight) side.scrollTop = depth - side.clientHeight / 2;
  });

  /** The index is large, so it is loaded once somebody searches. */
  let loading;
  function loadIndex() {
    return loading ??= new Promise((resolve) => {
      const script = document.createElement("script");
      script.src = new URL("search_index.js", root);
      script.onload = script.onerror = () => resolve(globalThis.searchIndex ?? []);
      document.head.append(script);
    });
  }

  /**
   * Ranks an entry of the index, and a lower rank is better. Best is a match of the whole last part
   * of the name, then of that part's start, then anywhere in the name, and then in the first
   * sentence.
   */
  function rank([name, , sentence], words) {
    const full = name.toLowerCase();
    const dotted = full.replace(/::|#/g, ".");
    const others = words.filter((word) => !full.includes(word) && !dotted.includes(word));
    if (others.length > 0) {
      const said = sentence.toLowerCase();
      return others.every((word) => said.includes(word)) ? 3 + others.length : undefined;
    }
    const [last, word] = [full.split(/::|#|\//).at(-1), words.at(-1).split(/::|[#.](?=.)/).at(-1)];
    return last === word ? 0 : last.startsWith(word) ? 1 : last.includes(word) ? 2 : 3;
  }

  function element(tag, text, ...children) {
    const made = document.createElement(tag);
    made.append(text, ...children);
    return made;
  }

  async function search() {
    const index = await loadIndex();
    const words = box.value.toLowerCase().split(/\s+/).filter(Boolean);
    results.hidden = words.length === 0;
    menu.hidden = !results.hidden;
    if (results.hidden) return;
    const found = index.map((entry) => ({ entry, rank: rank(entry, words) }))
      .filter(({ rank }) => rank !== undefined)
      .sort((a, b) => a.rank - b.rank || a.entry[0].length - b.entry[0].length);
    const items = found.slice(0, MAX_RESULTS).map(({ entry: [name, url, summary] }) => {
      const link = element("a", name);
      link.href = new URL(`./${url}`, root);
      return element("li", link, element("small", summary));
    });
    items[0]?.classList.add("chosen");
    if (found.length > MAX_RESULTS) items.push(element("li", `${found.length - MAX_RESULTS} more`));
    results.replaceChildren(...found.length > 0 ? items : [element("li", "Nothing found")]);
    addBreaks(results);
  }

  function clear() {
    box.value = "";
    search();
  }

  box.hidden = false;
  box.addEventListener("focus", loadIndex);
  box.addEventListener("input", search);
  results.addEventListener("click", (event) => event.target.closest("a") && clear());
  box.addEventListener("keydown", (event) => {
    const chosen = results.hidden ? null : results.querySelector(".chosen");
    if (event.key === "Escape") clear();
    if (event.key === "Enter") chosen?.querySelector("a").click();
    const next =
      { ArrowDown: chosen?.nextElementSibling, ArrowUp: chosen?.previousElementSibling }[event.key];
    if (!next?.querySelector("a")) return;
    event.preventDefault();
    chosen.classList.remove("chosen");
    next.classList.add("chosen");
    next.scrollIntoView({ block: "nearest" });
  });
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target === box) return;
    event.preventDefault();
    box.focus();
  });
})();
