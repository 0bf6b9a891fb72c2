/**
 * Puts a run's outputs into the committed notebooks: tables and pictures only, since chart specifications hold data rows.
 * With --check it changes nothing, and fails if their tables are stale. With --from DIR it uses that run, and makes none.
 */
import { execFileSync } from "node:child_process";
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { listNotebooks } from "../src/kernel/catalogue.js";
import { factsOf, joined, notebookText, outputsOf, readNotebook, type Notebook } from "../src/kernel/ipynb.js";
import { VEGA_LITE } from "../src/notebook/bundle.js";
import { PAPERS_DATASETS } from "../src/papers/datasets.js";

const { values } = parseArgs({ options: { check: { type: "boolean" }, from: { type: "string" } } });
const folder = values.from ?? "out";
if (!values.from) execFileSync(process.execPath, ["dist/cli.js", "reproduce"], { stdio: "inherit" });

function wordsOf(notebook: Notebook): string {
  const shown = outputsOf(notebook).map(({ data, text }) =>
    joined(data?.["text/html"] ?? data?.["text/plain"] ?? text),
  );
  return [...notebook.cells.map((cell) => joined(cell.source)), ...shown].join("\n");
}

const runs = listNotebooks().map(({ name, path }) => ({
  name,
  path,
  executed: readNotebook(join(folder, `${name}.ipynb`)),
}));
const datasets = runs.flatMap(({ executed }) => factsOf(executed)).flatMap((facts) => facts.datasets ?? []);
const substitutes = datasets.filter(
  ({ name, standing, notes }) => standing !== PAPERS_DATASETS[name].recipe.standing || notes.length > 0,
);

if (substitutes.length > 0) {
  console.error(
    `The committed notebooks need the public data, which this run lacked for: ${substitutes.map(({ name }) => name).join(", ")}`,
  );
  process.exitCode = 1;
} else if (values.check) {
  const stale = runs.filter(({ path, executed }) => wordsOf(readNotebook(path)) !== wordsOf(executed));
  console.log(
    stale.length > 0
      ? `Stale, so run "npm run refresh": ${stale.map(({ name }) => name).join(", ")}`
      : "The committed notebooks are current.",
  );
  process.exitCode = stale.length > 0 ? 1 : 0;
} else {
  for (const { path, executed } of runs) {
    for (const output of outputsOf(executed)) {
      delete output.data?.[VEGA_LITE];
      delete output.metadata?.garchlab;
    }
    writeFileSync(path, notebookText(executed));
  }
  copyFileSync(join(folder, "figures", "03-arch-nct-bayes-factors.png"), "docs/bayes-factors.png");
}
