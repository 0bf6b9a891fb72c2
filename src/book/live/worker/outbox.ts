/** Sends a cell's outputs to the page, at a rate and up to a size that a page can bear even from an endless loop. */
import type { Bundle } from "../../../notebook/bundle.js";
import type { FromWorker } from "../protocol.js";

const MOST = { displays: 500, prints: 5000, printedCharacters: 500_000, characters: 50_000_000 };
/** For one output. Laying out a table costs far more than holding a chart's numbers. */
const LARGEST = { html: 2_000_000, json: 20_000_000 };
const UPDATE_MILLISECONDS = 50;
const unused = (): typeof MOST => ({ displays: 0, prints: 0, printedCharacters: 0, characters: 0 });

export class Outbox {
  private used: typeof MOST = unused();
  private isFull: boolean = false;
  private lastId: number = 0;
  private readonly updates: Map<number, Bundle> = new Map();
  private flushedAt: number = 0;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly send: (message: FromWorker) => void) {}

  beginCell(): void {
    [this.used, this.isFull] = [unused(), false];
  }

  private admits(count: "displays" | "prints", size: "characters" | "printedCharacters", length: number): boolean {
    if (this.isFull) return false;
    this.isFull = this.used[count] >= MOST[count] || this.used[size] >= MOST[size];
    this.used[count]++;
    this.used[size] += length;
    if (this.isFull)
      this.send({
        type: "stream",
        name: "stderr",
        text: "The rest of this cell's output is left out: it is too long.\n",
      });
    return !this.isFull;
  }

  print(name: "stdout" | "stderr", text: string): void {
    if (!this.admits("prints", "printedCharacters", text.length)) return;
    const cut = text.length > MOST.printedCharacters ? `${text.slice(0, MOST.printedCharacters)}…` : text;
    this.send({ type: "stream", name, text: `${cut}\n` });
  }

  publish(first: Bundle): (next: Bundle) => void {
    const json = this.isFull ? "" : JSON.stringify(first);
    if (json.length > LARGEST.json || String(first.data["text/html"]).length > LARGEST.html) {
      this.print("stderr", "An output is left out here: it is too large for a page.");
      return () => undefined;
    }
    if (!this.admits("displays", "characters", json.length)) return () => undefined;
    const id = ++this.lastId;
    this.send({ type: "display", id, json });
    return (next) => {
      this.updates.set(id, next);
      // By the clock too, as no timer fires while a cell computes.
      if (Date.now() - this.flushedAt >= UPDATE_MILLISECONDS) this.flush();
      else this.timer ??= setTimeout(() => this.flush(), UPDATE_MILLISECONDS);
    };
  }

  flush(): void {
    for (const [id, bundle] of this.updates) this.send({ type: "update", id, json: JSON.stringify(bundle) });
    this.updates.clear();
    clearTimeout(this.timer);
    [this.timer, this.flushedAt] = [undefined, Date.now()];
  }
}
