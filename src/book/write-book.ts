import { cp } from "node:fs/promises";
import { join } from "node:path";
import type { Chart } from "../display/charts/theme.js";
import { packageFile } from "../files/package-files.js";
import { addImage, toPdf, toPng, toSvg } from "../files/pictures.js";
import { writeAtomically } from "../files/write-file.js";
import { notebookText, outputsOf, titleOf, type Notebook } from "../kernel/ipynb.js";
import { VEGA_LITE } from "../notebook/bundle.js";
import type { Dataset } from "../reproduction/dataset.js";
import { runHtml } from "../reproduction/run.js";
import { figureStem } from "./figure.js";
import { framed, type Page } from "./frame.js";
import { frontPage, type Chapter } from "./front-page.js";
import { glossaryPage } from "./glossary.js";
import { writeLive } from "./live/write-live.js";
import { chapterBody } from "./page.js";
import { searchScript } from "./search-index.js";
import { sectionsOf } from "./sections.js";

function chapterPage([name, notebook]: Chapter): Page {
  const { head, toolbar, cells } = chapterBody(name, notebook);
  const run = notebook.metadata?.garchlab?.run;
  const main = `${toolbar}\n${cells}\n${run ? runHtml(run) : ""}`;
  return { name, title: titleOf(notebook) ?? name, head, main, sections: sectionsOf(cells), isNotebook: true };
}

/** Writes an executed notebook, its figures and its page. The page learns of the others in `writeFront`. */
export async function writeChapter(folder: string, name: string, notebook: Notebook): Promise<Page> {
  if (name.toLowerCase() === "index")
    throw new Error("the front page is called index, so a notebook needs another name");
  for (const { data, metadata } of outputsOf(notebook)) {
    if (!data?.[VEGA_LITE] || !metadata?.garchlab?.figure) continue;
    const chart = data[VEGA_LITE] as Chart;
    const svg = await toSvg(chart);
    const [png, pdf] = await Promise.all([toPng(svg), toPdf(svg), addImage({ data, metadata }, svg)]);
    const stem = join(folder, figureStem(name, metadata.garchlab.figure.name));
    const files = Object.entries({ "vl.json": JSON.stringify(chart), svg, png, pdf });
    await Promise.all(files.map(([format, content]) => writeAtomically(`${stem}.${format}`, content)));
  }
  const page = chapterPage([name, notebook]);
  await writeAtomically(join(folder, `${name}.ipynb`), notebookText(notebook));
  await writeAtomically(join(folder, `${name}.html`), framed(page, [page]));
  return page;
}

/** What a run has just made or read, and so need not be again. */
export interface AtHand {
  pages: Page[];
  datasets: Dataset[];
}

/** Writes what depends on the whole book, each chapter's page included, from all the chapters in its folder, in reading order. */
export async function writeFront(folder: string, chapters: Chapter[], atHand?: AtHand): Promise<void> {
  const pages = chapters.map(
    (chapter) => atHand?.pages.find(({ name }) => name === chapter[0]) ?? chapterPage(chapter),
  );
  const isTaken = chapters.some(([name]) => name.toLowerCase() === "glossary");
  const glossary = glossaryPage(isTaken ? "garchlab-glossary" : "glossary", pages);
  const book = [frontPage(chapters), ...pages, glossary];
  for (const page of book) await writeAtomically(join(folder, `${page.name}.html`), framed(page, book));
  await cp(packageFile("dist", "assets", "book"), join(folder, "assets"), { recursive: true });
  const searched = [{ ...glossary, sections: sectionsOf(glossary.main) }, ...pages];
  await writeAtomically(join(folder, "assets", "search.js"), searchScript(searched));
  await writeLive(folder, chapters, false, atHand?.datasets);
}
