// The search box, and a menu that starts folded on a narrow screen. Pages work without either.
(() => {
  const MAX_RESULTS = 50;
  const root = document.currentScript.src;
  // No heading and no constant has an anchor in this style.
  const [box, results, menu] = ["siteSearch", "siteResults", "siteMenu"].map((id) =>
    document.getElementById(id)
  );
  if (!box || !results || !menu) return;

  const wide = matchMedia("(min-width: 64rem)");
  const fold = () => menu.open = wide.matches;
  wide.addEventListener("change", fold);
  menu.addEventListener("click", (event) => event.target.closest("a") && fold());
  fold();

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

  /** Lower is better: the whole of the last name, then its start, then anywhere. */
  function rank(name, words) {
    const full = name.toLowerCase();
    if (!words.every((word) => full.includes(word) || full.replace(/::|#/g, ".").includes(word))) {
      return;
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
    const found = index.map((entry) => ({ entry, rank: rank(entry[0], words) }))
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
