/** The page as a notebook, with the reader's edits and what their runs showed. */
import type { Chart } from "../../../display/charts/theme.js";
import type { Notebook, NotebookCell, Output } from "../../../kernel/ipynb.js";
import { VEGA_LITE } from "../../../notebook/bundle.js";
import { toBase64 } from "../encoding.js";
import type { Cell } from "./cell.js";
import type { Chapter } from "./chapter.js";
import { element } from "./dom.js";

declare const garchlabBook: { chartPng(chart: Chart, zoom: number): Promise<Blob> };
const ZOOM = 1.25;

/** The classic Notebook cannot draw Vega-Lite, so a chart takes a picture along, as in the kernel. */
async function withPicture(output: Output): Promise<Output> {
  const chart = output.data?.[VEGA_LITE] as Chart | undefined;
  const picture = chart && (await garchlabBook.chartPng(chart, ZOOM).catch(() => undefined));
  if (!picture) return output;
  const bytes = await picture.arrayBuffer();
  // A PNG's width is the first number of its header.
  const width = Math.round(new DataView(bytes).getUint32(16) / ZOOM);
  return {
    ...output,
    data: { ...output.data, "image/png": toBase64(new Uint8Array(bytes)) },
    metadata: { ...output.metadata, "image/png": { width } },
  };
}

async function asEdited(stored: NotebookCell, { source, outputs }: Cell): Promise<NotebookCell> {
  const shown: Output[] = [];
  for (const output of outputs.fresh ?? []) shown.push(await withPicture(output));
  return { ...stored, source: source.split(/(?<=\n)/), outputs: outputs.fresh ? shown : (stored.outputs ?? []) };
}

export async function download(name: string, text: string, chapter: Chapter): Promise<void> {
  const notebook: Notebook & { nbformat_minor?: number } = JSON.parse(text);
  const [edits, live] = [chapter.edits(), chapter.cells];
  const ids = new Set(notebook.cells.map((cell) => (cell as { id?: string }).id));
  const cells: NotebookCell[] = [];
  for (let index = 0; index <= notebook.cells.length; index++) {
    const [stored, cell] = [notebook.cells[index], live.find((each) => each.element.dataset.cell === String(index))];
    if (stored) cells.push(cell ? await asEdited(stored, cell) : stored);
    for (const { added } of edits.filter((edit) => edit.cell === index && edit.added !== undefined)) {
      let id = `your-cell-${added}`;
      while (ids.has(id)) id += "a";
      // Cells have ids from nbformat 4.5 on, and must have none before.
      const blank = { cell_type: "code", execution_count: null, ...(Number(notebook.nbformat_minor) >= 5 && { id }) };
      cells.push(
        await asEdited({ ...blank, metadata: {}, source: "" }, live.find((each) => each.added === added) as Cell),
      );
    }
  }
  // The record is of the book's own run.
  if (edits.length > 0 || live.some(({ outputs }) => outputs.fresh)) delete notebook.metadata?.garchlab?.run;
  const file = new Blob([`${JSON.stringify({ ...notebook, cells }, null, 1)}\n`], { type: "application/x-ipynb+json" });
  const href = URL.createObjectURL(file);
  element("a", { href, download: `${name}.ipynb` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
