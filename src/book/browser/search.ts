/** Searches the whole book as the reader types, with no server. */
import MiniSearch from "minisearch";
import type { Passage } from "../search-index.js";
import { loadAsset, part } from "./dom.js";

const MOST_HITS = 12;

let loaded: Promise<{ index: MiniSearch; passages: Passage[] }> | undefined;

async function loadIndex(): Promise<{ index: MiniSearch; passages: Passage[] }> {
  const passages = await loadAsset<Passage[]>("search.js");
  // A number is one word, so that a printed number can be looked up.
  const tokenize = (text: string): string[] => text.match(/\d+(?:\.\d+)+|[\p{L}\d]+/gu) ?? [];
  const index = new MiniSearch({ fields: ["heading", "text"], tokenize });
  index.addAll(passages);
  return { index, passages };
}

function tag(name: string, ...content: (string | Node)[]): HTMLElement {
  const element = document.createElement(name);
  element.append(...content);
  return element;
}

/** The words around the first that was found, with those found marked. */
function excerpt(text: string, terms: string[]): (string | Node)[] {
  const found = new RegExp(`(?<![\\p{L}\\d])(${terms.join("|").replaceAll(".", "\\.")})(?![\\p{L}\\d])`, "iu");
  const first = text.search(found);
  const start = first > 60 ? text.lastIndexOf(" ", first - 50) + 1 : 0;
  const shown = `${start > 0 ? "… " : ""}${text.slice(start, start + 170)}${text.length > start + 170 ? " …" : ""}`;
  return shown.split(found).map((piece, index) => (index % 2 === 1 ? tag("mark", piece) : piece));
}

export function setUpSearch(): void {
  const [form, input, hits] = [part("form.search"), part<HTMLInputElement>("form.search input"), part(".hits")];
  const [count, list] = [part(".hits p"), part(".hits ol")];

  async function search(): Promise<void> {
    const { index, passages } = await (loaded ??= loadIndex());
    const query = input.value.trim();
    const fuzzy = (term: string): number => (term.length > 4 && !/\d/.test(term) ? 0.2 : 0);
    const results = index.search(query, { prefix: true, fuzzy, combineWith: "AND", boost: { heading: 4 } });
    hits.hidden = query === "";
    const shown = results.length > MOST_HITS ? `; these are the best ${MOST_HITS}` : "";
    count.textContent = `Found in ${results.length || "no"} ${results.length === 1 ? "section" : "sections"}${shown}.`;
    const items = results.slice(0, MOST_HITS).map(({ id, terms }) => {
      const { href, page, heading, text } = passages[id];
      const link = tag("a", tag("b", heading), " ", tag("small", page), tag("span", ...excerpt(text, terms)));
      return tag("li", Object.assign(link, { href }));
    });
    list.replaceChildren(...items);
  }

  for (const event of ["input", "focus"]) input.addEventListener(event, search);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await search();
    list.querySelector("a")?.click();
  });
  form.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.indexOf(event.target as HTMLInputElement) + step]?.focus();
    } else if (event.key === "Escape") {
      input.value = "";
      hits.hidden = true;
      input.focus();
    }
  });
  for (const event of ["click", "focusin"]) {
    document.addEventListener(event, ({ target }) => {
      if (!form.contains(target as Node) || (event === "click" && list.contains(target as Node))) hits.hidden = true;
    });
  }
}
