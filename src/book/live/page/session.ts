/** One worker, from its first cell until it is ended. */
import type { Failure, FromWorker, Supplies, ToWorker } from "../protocol.js";
import { load } from "./load.js";

export type Shown = Exclude<FromWorker, { type: "ask" | "done" }>;

/** A sampler heeds an interrupt within a tenth of a second; an endless loop never does. */
const PATIENCE_MILLISECONDS = 1500;

export class Session {
  isEnded: boolean = false;
  private worker?: Worker;
  private finish?: (failure?: Failure) => void;
  private deadline?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly supplies: Supplies,
    private readonly onShown: (message: Shown) => void,
  ) {}

  private send(message: ToWorker): void {
    this.worker?.postMessage(message);
  }

  private async start(): Promise<void> {
    // From file://, a worker can be made from a Blob alone.
    const source = new Blob([await load<string>("assets/live-worker.js")], { type: "text/javascript" });
    if (this.isEnded) return;
    const url = URL.createObjectURL(source);
    this.worker = new Worker(url);
    this.worker.addEventListener("message", () => URL.revokeObjectURL(url), { once: true });
    this.worker.onmessage = ({ data }) => this.receive(data);
    this.worker.onerror = ({ message }) => this.end(`the page's worker failed (${message ?? "it may not start here"})`);
  }

  private receive(message: FromWorker): void {
    if (this.isEnded) return;
    if (message.type === "done") this.finish?.(message.failure);
    else if (message.type !== "ask") this.onShown(message);
    else {
      const { id, supply, argument } = message;
      this.supplies[supply](argument).then(
        (value) => this.send({ type: "answer", id, value }),
        (error: Error) => this.send({ type: "answer", id, error: error.message }),
      );
    }
  }

  run(source: string): Promise<Failure | undefined> {
    return new Promise((resolve) => {
      this.finish = (failure) => {
        clearTimeout(this.deadline);
        this.finish = this.deadline = undefined;
        resolve(failure);
      };
      (this.worker ? Promise.resolve() : this.start()).then(
        () => this.send({ type: "run", source }),
        (error: Error) => this.end(error.message),
      );
    });
  }

  /** Asks the running cell to stop, and ends the worker if it does not. */
  interrupt(): void {
    if (!this.worker) return this.end();
    this.send({ type: "interrupt" });
    if (this.finish) this.deadline ??= setTimeout(() => this.end(), PATIENCE_MILLISECONDS);
  }

  end(why: string = "Interrupted"): void {
    this.isEnded = true;
    this.worker?.terminate();
    this.finish?.({ name: "Error", message: why });
  }
}
