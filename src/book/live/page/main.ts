/** Brings a chapter's controls to life. It is small: the editor, the worker and the data load on first use. */
import type { Cell } from "./cell.js";
import { Chapter } from "./chapter.js";
import { part } from "./dom.js";
import { download } from "./download.js";
import { EditStore } from "./edits.js";
import { Keeper } from "./keeper.js";
import { Runner } from "./runner.js";
import { BookSupplies } from "./supplies.js";
import { YourFile } from "./your-file.js";

const toolbar = part(document, ".live-bar");
const status = part(toolbar, '[role="status"]');
const panel = document.querySelector<HTMLElement>(".your-file");
const { chapter: name = "", version = "" } = toolbar.dataset;

const chapter = new Chapter(() => keeper.save());
const supplies = new BookSupplies(name, version, panel !== null);
const runner = new Runner(chapter, supplies, {
  onStatus(text, isBusy) {
    status.textContent = text;
    toolbar.classList.toggle("busy", isBusy);
  },
  onFailure: ({ choice }) => choice && yourFile?.ask(choice),
});
const keeper = new Keeper(chapter, new EditStore(() => localStorage, location.pathname, version), toolbar, () => {
  yourFile?.refresh();
  chapter.markStale();
});
const yourFile =
  panel &&
  new YourFile(panel, chapter.cellAt(panel.nextElementSibling) as Cell, supplies.own, (hasFile) => {
    keeper.save();
    if (hasFile) void runner.runAll();
  });

const focusOn = (near: Element): void => near.querySelector<HTMLElement>('[data-action="add"]')?.focus();

/** `place` is the cell, or the slot for cells, that the button is in. */
const ACTIONS: Record<string, (cell: Cell, place: Element) => unknown> = {
  "run-all": () => runner.runAll(),
  stop: () => runner.stop(),
  reset: () =>
    runner.afresh(() => {
      keeper.drop(toolbar, "Your edits were removed.", () => {
        chapter.apply([]);
        chapter.restoreOutputs();
      });
      status.textContent = "The chapter is as it was published.";
    }),
  download: async () => download(name, await supplies.notebook(), chapter),
  run: (cell) => runner.run(cell),
  interrupt(cell) {
    part(cell.element, '[data-action="run"]').focus();
    runner.stop();
  },
  edit: (cell) => cell.edit(),
  revert: (cell) =>
    keeper.drop(cell.element, `Your edit of ${cell.name} was removed.`, () => cell.setSource(cell.original)),
  delete(cell) {
    let before = cell.element.previousElementSibling as Element;
    while (!before.matches(".cell, .cell-slot")) before = before.previousElementSibling as Element;
    focusOn(before);
    keeper.drop(before, "Your cell was deleted.", () => cell.remove());
  },
  add(_, place) {
    const cell = chapter.add(place);
    keeper.save();
    return cell.edit();
  },
};

async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    status.textContent = `That did not work: ${(error as Error).message}.`;
  }
}

document.addEventListener("click", (event) => {
  const target = event.target as Element;
  const [cell, place] = [chapter.cellAt(target), target.closest(".cell, .cell-slot, .live-bar")];
  const action = ACTIONS[target.closest<HTMLElement>("button[data-action]")?.dataset.action ?? ""];
  if (action && place) void attempt(() => action(cell as Cell, place));
  // A reader who drags over code wants to copy it.
  else if (cell && target.closest("details.code > pre") && getSelection()?.isCollapsed)
    void attempt(() => cell.edit({ x: event.clientX, y: event.clientY }));
});

document.addEventListener(
  "keydown",
  (event) => {
    const cell = chapter.cellAt(event.target as Element);
    if (!cell || event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) runner.run(cell);
  },
  // Before the editor, which would start a new line.
  { capture: true },
);

keeper.open();
