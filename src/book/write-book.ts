import { cp } from "node:fs/promises";
import { join } from "node:path";
import type { Chart } from "../display/charts/theme.js";
import { packageFile } from "../files/package-files.js";
import { addImage, toPdf, toPng, toSvg } from "../files/pictures.js";
import { writeAtomically } from "../files/write-file.js";
import { notebookText, outputsOf, type Notebook } from "../kernel/ipynb.js";
import { VEGA_LITE } from "../notebook/bundle.js";
import { frontPage } from "./front-page.js";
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

/** Writes what belongs to the whole book, from every executed chapter in its folder, in reading order. */
export async function writeFront(folder: string, chapters: [string, Notebook][]): Promise<void> {
  await writeAtomically(join(folder, "index.html"), frontPage(chapters));
  await cp(packageFile("dist", "assets", "book"), join(folder, "assets"), { recursive: true });
}
