/** Keeps a chapter's edits in the browser, and offers back those of its other versions and whatever was just undone. */
import type { Chapter } from "./chapter.js";
import { actionButton, element } from "./dom.js";
import { carryOver, type Earlier, type EditStore } from "./edits.js";

export class Keeper {
  private warning?: HTMLElement;
  private undo?: HTMLElement;

  constructor(
    private readonly chapter: Chapter,
    private readonly store: EditStore,
    private readonly toolbar: HTMLElement,
    private readonly onChange: () => void,
  ) {}

  private notice(after: Element, ...content: (Node | string)[]): HTMLElement {
    const shown = element("div", { className: "live-notice screen-only" }, ...content);
    after.after(shown);
    return shown;
  }

  private tryStorage(use: () => void): boolean {
    try {
      use();
      return true;
    } catch {
      return false;
    }
  }

  open(): void {
    const read = (): void => {
      this.tryStorage(() => this.chapter.apply(this.store.read(this.chapter.places())));
      this.onChange();
    };
    read();
    this.tryStorage(() => this.store.earlier().forEach((earlier) => this.offer(earlier)));
    // The chapter may be open twice, and each tab would otherwise overwrite the other's edits.
    addEventListener("storage", ({ key }) => key === this.store.key && read());
    addEventListener("pageshow", ({ persisted }) => persisted && !this.warning && read());
    addEventListener("beforeunload", (event) => this.warning && event.preventDefault());
  }

  /** Call it after every change. Tells whether the browser took it. */
  save(): boolean {
    const edits = this.chapter.edits();
    const isSaved = this.tryStorage(() => this.store.write(edits)) || edits.length === 0;
    if (isSaved) {
      this.warning?.remove();
      this.warning = undefined;
    } else {
      const text =
        "This browser's storage is full or turned off, so your edits will not survive a reload. Download them.";
      this.warning ??= this.toolbar.appendChild(element("p", { className: "unsaved", role: "alert" }, text));
    }
    this.onChange();
    return isSaved;
  }

  /** In place of asking first. It takes the focus, as the button that was pressed may be gone. */
  private offerUndo(after: Element, done: string, undo: () => void): void {
    this.undo?.remove();
    const button = actionButton("Undo", () => {
      this.undo?.remove();
      undo();
      (after.isConnected ? after : this.toolbar)
        .querySelector<HTMLElement>('[data-action="add"], [data-action="reset"]')
        ?.focus();
    });
    this.undo = this.notice(after, `${done} `, button);
    button.focus();
  }

  /** Makes a change that drops edits. The offer to undo it appears after the element `near`. */
  drop(near: Element, done: string, change: () => void): void {
    const before = this.chapter.edits();
    change();
    this.save();
    const kept = new Set(this.chapter.edits().map((edit) => JSON.stringify(edit)));
    const lost = before.filter((edit) => edit.source.trim() && !kept.has(JSON.stringify(edit)));
    if (lost.length === 0) return;
    this.offerUndo(near, done, () => {
      this.chapter.apply(carryOver(lost, this.chapter.edits(), this.chapter.places()));
      this.save();
    });
  }

  private offer(earlier: Earlier): void {
    const { edits, text } = earlier;
    const restore = actionButton("Restore my edits", () => {
      this.chapter.apply(carryOver(edits ?? [], this.chapter.edits(), this.chapter.places()));
      if (this.save()) this.store.forget(earlier);
      shown.remove();
      document.querySelector<HTMLElement>('.cell:is(.edited, .added) [data-action="run"]')?.focus();
    });
    const discard = actionButton("Discard them", () => {
      this.store.forget(earlier);
      this.offerUndo(shown, "The earlier edits were discarded.", () => {
        this.store.remember(earlier);
        this.offer(earlier);
      });
      shown.remove();
    });
    const words = edits
      ? "This chapter has changed since you edited it, and your edits are kept below. Restoring puts each back in its " +
        "cell or, where that has changed, in a new cell after it."
      : "You have edits to this chapter that this version of garchlab cannot read. They are kept below, as they were stored.";
    const sources = (edits?.map(({ source }) => source) ?? [text]).map((source) =>
      element("pre", { tabIndex: 0 }, source),
    );
    const buttons = element("p", {}, ...(edits ? [restore] : []), discard);
    const shown = this.notice(this.toolbar, element("p", {}, words), ...sources, buttons);
  }
}
