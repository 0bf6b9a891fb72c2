import { existsSync } from "node:fs";
import { cp } from "node:fs/promises";
import { join } from "node:path";
import type { Chart } from "../display/charts/theme.js";
import { packageFile } from "../files/package-files.js";
import { toPdf, toPng, toSvg } from "../files/pictures.js";
import { writeAtomically } from "../files/write-file.js";
import type { Claim } from "../reproduction/published.js";
import { listNotebooks } from "../kernel/catalogue.js";
import { addImage } from "../notebook/display.js";
import { notebookText, outputsOf, readNotebook, type Notebook } from "../kernel/ipynb.js";
import { VEGA_LITE } from "../notebook/publish.js";
import { claimsOf, frontPage } from "./front-page.js";
import { figureStem, notebookPage } from "./page.js";

/** Writes an executed notebook, its figures and its page. */
export async function writeChapter(folder: string, name: string, notebook: Notebook): Promise<void> {
  for (const { data, metadata } of outputsOf(notebook)) {
    if (!data || !metadata?.garchlab?.figure) continue;
    const chart = data[VEGA_LITE] as Chart;
    const svg = await toSvg(chart);
    await addImage({ data, metadata }, svg);
    const files = { "vl.json": JSON.stringify(chart), svg, png: await toPng(svg), pdf: await toPdf(svg) };
    const stem = join(folder, figureStem(name, metadata.garchlab.figure.name));
    for (const [format, content] of Object.entries(files)) await writeAtomically(`${stem}.${format}`, content);
  }
  await writeAtomically(join(folder, `${name}.ipynb`), notebookText(notebook));
  await writeAtomically(join(folder, `${name}.html`), notebookPage(name, notebook));
}

/** Writes the front page and claims.json from every chapter in the folder, so that rerunning one keeps the others. */
export async function writeFront(folder: string, names: string[]): Promise<Claim[]> {
  const all = [...new Set([...listNotebooks().map(({ name }) => name), ...names])];
  const chapters = all
    .filter((name) => existsSync(join(folder, `${name}.html`)) && existsSync(join(folder, `${name}.ipynb`)))
    .map((name): [string, Notebook] => [name, readNotebook(join(folder, `${name}.ipynb`))]);
  const claims = chapters.flatMap(([, notebook]) => claimsOf(notebook));
  await writeAtomically(join(folder, "claims.json"), `${JSON.stringify({ format: 1, claims }, null, 1)}\n`);
  await writeAtomically(join(folder, "index.html"), frontPage(chapters));
  await cp(packageFile("dist", "assets", "book"), join(folder, "assets"), { recursive: true });
  return claims;
}
