import { mkdirSync, realpathSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join, resolve } from "node:path";
import { writeChapter, writeFront } from "../book/write-book.js";
import { findNotebook, listNotebooks, type Entry } from "../kernel/catalogue.js";
import { executeNotebook } from "../kernel/execute.js";
import { factsOf, readNotebook } from "../kernel/ipynb.js";
import { countVerdicts } from "../reproduction/verdict-view.js";
import { checkInteger } from "../numerics/checks.js";
import type { Command } from "./command.js";
import { kernelEnvironment } from "./kernel-environment.js";

/** One status line that rewrites itself on a terminal. Elsewhere, only the lines that stay are printed. */
class Progress {
  private readonly running: Map<string, string> = new Map();

  update(name: string, status?: string): void {
    if (status) this.running.set(name, status);
    else this.running.delete(name);
    const line = [...this.running].map((entry) => entry.join(": ")).join(" | ");
    if (process.stdout.isTTY) process.stdout.write(`\r\x1b[K${line.slice(0, (process.stdout.columns || 80) - 1)}`);
  }

  print(line: string): void {
    console.log(`${process.stdout.isTTY ? "\r\x1b[K" : ""}${line}`);
  }
}

function prepareFolder(folder: string, entries: Entry[]): void {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new Error(`cannot make the folder ${folder} (${(error as NodeJS.ErrnoException).code})`, { cause: error });
  }
  if (entries.some(({ path }) => realpathSync(dirname(path)) === realpathSync(folder))) {
    throw new Error("--out is the notebook's own folder, where the executed copy would overwrite it; choose another");
  }
}

export const command: Command = {
  usage: "reproduce [notebook...] [flags]",
  about: "Runs the notebooks, or those named, and writes their pages, figures and verdicts.",
  flags: {
    out: { value: "DIR", help: "where to write (default out)" },
    offline: { help: "download nothing; GARCHLAB_DATA and the cache still count" },
    jobs: { value: "N", help: "notebooks at a time (default: one for each core, up to 4)" },
    timeout: { value: "SECONDS", help: "for each cell (default 600)" },
  },
  examples: ["reproduce", "reproduce garch-x --offline --out book", "reproduce my-notebook.ipynb"],
  async run(input) {
    const entries = input.positionals.length > 0 ? [...new Set(input.positionals)].map(findNotebook) : listNotebooks();
    const jobs = checkInteger("--jobs", input.number("jobs") ?? Math.min(4, availableParallelism()), 1, 64);
    const timeoutSeconds = checkInteger("--timeout", input.number("timeout") ?? 600, 1, 1_000_000);
    const folder = resolve(input.text("out") ?? "out");
    const env = kernelEnvironment(input.has("offline"));
    prepareFolder(folder, entries);
    // Exiting runs each kernel's own clean-up.
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
      process.once(signal, () => {
        console.error("\ngarchlab: interrupted");
        process.exit(1);
      });
    }

    const progress = new Progress();
    const failures: string[] = [];
    const writing: Promise<void>[] = [];
    // The longest go first, so that no core waits for one at the end.
    const effort = ({ path }: Entry): number => readNotebook(path).metadata?.garchlab?.effort ?? 0;
    const queue = [...entries].sort((a, b) => effort(b) - effort(a));
    async function work(): Promise<void> {
      for (let entry = queue.shift(); entry; entry = queue.shift()) {
        const { name, path } = entry;
        const fail = (error: Error): void => void failures.push(`${name}: ${error.message}`);
        const started = Date.now();
        progress.print(`${name}: started`);
        const notebook = await executeNotebook(path, {
          env,
          timeoutSeconds,
          onProgress: (status) => progress.update(name, status),
        }).catch(fail);
        progress.update(name);
        progress.print(`${name}: ${notebook ? "ran" : "FAILED"} in ${((Date.now() - started) / 1000).toFixed(0)} s`);
        if (!notebook) continue;
        const notes = factsOf(notebook).flatMap(({ datasets = [] }) => datasets.flatMap((dataset) => dataset.notes));
        for (const note of new Set(notes)) progress.print(`  ${note}`);
        writing.push(writeChapter(folder, name, notebook).catch(fail));
      }
    }
    await Promise.all(Array.from({ length: jobs }, work));
    await Promise.all(writing);
    const claims = await writeFront(
      folder,
      entries.map(({ name }) => name),
    );
    if (failures.length > 0) throw new Error(failures.join("\n"));
    const counts = countVerdicts(claims).map(([verdict, count]) => `${verdict} ${count}`);
    if (claims.length > 0) progress.print(`${claims.length} published figures: ${counts.join(", ")}`);
    progress.print(`Open ${join(input.text("out") ?? "out", "index.html")}`);
  },
};
