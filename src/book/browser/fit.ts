/** Makes tables and formulas fit the width that there is. */
import { track } from "./dom.js";

/** Below this width, a table that does not fit is shown row by row. Above it, such a table scrolls. */
const NARROW = 600;
/** The text's width on A4 or Letter, in pixels, with the margins of print.css. */
const PAPER = 670;
/** A cell with more letters than this needs a line of its own. */
const WORDY = 40;

/** Gives each cell its column's heading, and each row a title from its first cells, or from those above that it continues. */
function label(table: HTMLTableElement): void {
  const headings: string[][] = [];
  for (const row of table.tHead?.rows ?? []) {
    const texts = [...row.cells].flatMap((cell) => Array<string>(cell.colSpan).fill(cell.textContent));
    texts.forEach((text, column) => (headings[column] ??= []).push(text));
  }
  const labels = headings.map((texts) => texts.filter(Boolean).join(", "));
  const titled = Math.max(1, labels.findIndex(Boolean));
  const above: string[] = [];
  for (const row of table.tBodies[0]?.rows ?? []) {
    const firstText = [...row.cells].findIndex((cell) => cell.textContent);
    for (const [column, cell] of [...row.cells].entries()) {
      cell.dataset.label = labels[column] ?? "";
      cell.classList.toggle("wordy", cell.textContent.length > WORDY);
      cell.classList.toggle("title", column < titled);
      if (column >= firstText) above[column] = cell.textContent;
      else if (above[column]) cell.dataset.same = above[column];
    }
    row.cells[0].dataset.more = above
      .slice(1, titled)
      .map((text) => text && ` · ${text}`)
      .join("");
  }
}

function fitTable(table: HTMLTableElement, room: number): void {
  table.classList.remove("compact", "stacked");
  const isSqueezed =
    room < NARROW &&
    table.rows[0]?.cells.length > 2 &&
    [...table.querySelectorAll("td")].some((cell) => cell.textContent.length > WORDY);
  if (!isSqueezed && table.offsetWidth <= room) return;
  table.classList.add("compact");
  if (room >= NARROW || (!isSqueezed && table.offsetWidth <= room)) return;
  label(table);
  table.classList.replace("compact", "stacked");
}

function fitFormula(formula: HTMLElement, room: number): void {
  formula.style.fontSize = "";
  if (formula.scrollWidth > room + 2)
    formula.style.fontSize = `${Math.max(62, Math.floor((99 * room) / formula.scrollWidth))}%`;
}

const fitted = new Map<HTMLElement, number>();

function refit(): void {
  const rooms = [...fitted].map(([element, last]) => {
    // What is folded away has no size, and is fitted when it is opened.
    const holder = element instanceof HTMLTableElement ? (element.parentElement as HTMLElement) : element;
    const room = holder.closest("details:not([open])")
      ? last
      : holder.clientWidth - 2 * parseFloat(getComputedStyle(holder).paddingLeft);
    return { element, room, last };
  });
  for (const { element, room } of rooms.filter(({ room, last }) => room !== last)) {
    fitted.set(element, room);
    if (element instanceof HTMLTableElement) fitTable(element, room);
    else fitFormula(element, room);
  }
}

function refitAll(): void {
  for (const element of fitted.keys()) fitted.set(element, 0);
  refit();
}

export function watchWidths(): void {
  let frame = 0;
  const soon = (): void => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(refit);
  };
  track(
    "table, .katex-display",
    (element) => (fitted.set(element, 0), soon()),
    (element) => fitted.delete(element),
  );
  addEventListener("resize", soon);
  document.addEventListener("toggle", soon, true);
  document.fonts.addEventListener("loadingdone", refitAll);
}

/** Paper cannot scroll, so a wide table is scaled down. Returns the function that undoes this. */
export function fitToPaper(): () => void {
  const tables = [...document.querySelectorAll<HTMLTableElement>("main table")];
  for (const table of tables) {
    table.classList.remove("stacked");
    table.classList.add("compact");
    table.style.width = "min-content";
  }
  const zooms = tables.map(({ offsetWidth }) => Math.min(1, PAPER / offsetWidth));
  tables.forEach(({ style }, index) => Object.assign(style, { width: "", zoom: zooms[index] }));
  return () => {
    for (const { style } of tables) style.zoom = "";
    refitAll();
  };
}
