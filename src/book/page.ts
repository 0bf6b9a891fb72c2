/** A notebook's cells and outputs as HTML, with the controls that the scripts of live/ bring to life. */
import katexPlugin from "@vscode/markdown-it-katex";
import highlight from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import MarkdownIt from "markdown-it";
import type { Chart } from "../display/charts/theme.js";
import { escapeHtml } from "../display/html.js";
import { joined, type Notebook, type NotebookCell, type Output } from "../kernel/ipynb.js";
import { VEGA_LITE } from "../notebook/bundle.js";
import { figureHtml, figureStem } from "./figure.js";
import { button, cellHtml, plainOutputHtml } from "./live/markup.js";
import { chapterVersion } from "./live/write-live.js";

highlight.registerLanguage("typescript", typescript);
// Node wraps this CommonJS default export once more than a test runner does.
const markdown = new MarkdownIt().use(katexPlugin.default ?? katexPlugin, { throwOnError: true });

const HEAD = `<link rel="stylesheet" href="assets/live.css">
<script defer src="assets/live.js"></script>
<noscript><style>.live-bar, .cell-bar, .cell-slot, .your-file { display: none !important; }</style></noscript>`;

const FILE_PANEL = `<div class="your-file screen-only" role="group" aria-label="Your file">
<label>Choose a CSV file or a workbook, or drop one on this page: <input type="file"></label>
<label><input type="checkbox"> The column holds returns, not prices</label>
<p>The chapter runs again on your file, which stays on this computer.</p><form hidden></form></div>`;

export function outputHtml(name: string, output: Output): string {
  const [figure, chart] = [output.metadata?.garchlab?.figure, output.data?.[VEGA_LITE] as Chart | undefined];
  return figure && chart ? figureHtml(chart, figure.caption, figureStem(name, figure.name)) : plainOutputHtml(output);
}

const hasTag = (cell: NotebookCell | undefined, tag: string): boolean => cell?.metadata?.tags?.includes(tag) ?? false;

/** Headings get the anchors that Jupyter gives them, so that one link serves both. `taken` keeps them distinct. */
export function proseHtml(source: string, taken: Set<string>): string {
  const tokens = markdown.parse(source, {});
  for (const [index, token] of tokens.entries()) {
    if (token.type === "heading_open") {
      const words = (tokens[index + 1].children ?? []).map(({ type, content }) =>
        type === "math_inline" ? `$${content}$` : content,
      );
      const anchor = words.join("").replaceAll(" ", "-");
      let id = anchor;
      for (let count = 2; taken.has(id); count++) id = `${anchor}-${count}`;
      taken.add(id);
      token.attrSet("id", id);
    }
    for (const link of token.children?.filter(({ type }) => type === "link_open") ?? [])
      link.attrSet("href", String(link.attrGet("href")).replace(/^((?:\.\/)?[^/:#?]+)\.ipynb(?=#|$)/, "$1.html"));
  }
  return markdown.renderer.render(tokens, markdown.options, {});
}

/** A place for the reader's own cells, after the prose that it quotes. */
function slotHtml(index: number, prose: string, invitation: string): string {
  const after = escapeHtml(prose.slice(-300));
  return `<div class="cell-slot screen-only" data-cell="${index}" data-after="${after}">${button("add", invitation)}</div>`;
}

function cellsHtml(name: string, { cells }: Notebook): string {
  const anchors = new Set<string>();
  const parts: string[] = [];
  let count = 0;
  for (const [index, cell] of cells.entries()) {
    const [previous, source] = [cells[index - 1], joined(cell.source)];
    if (hasTag(cell, "solution") && !hasTag(previous, "solution")) {
      if (previous?.cell_type === "markdown")
        parts.push(slotHtml(index - 1, joined(previous.source), "Add a cell for your answer"));
      parts.push('<details class="solution"><summary>Solution</summary>');
    }
    if (cell.cell_type === "code") {
      if (hasTag(cell, "your-file")) parts.push(FILE_PANEL);
      parts.push(
        cellHtml({
          name: `cell ${++count}`,
          index,
          foldedAs: ["setup", "bookkeeping"].find((tag) => hasTag(cell, tag)),
          gathers: cell.outputs?.some(({ metadata }) => metadata?.garchlab?.conclusions),
          codeHtml: highlight.highlight(source, { language: "typescript" }).value,
          outputsHtml: (cell.outputs ?? []).map((output) => outputHtml(name, output)).join("\n"),
        }),
      );
    } else parts.push(proseHtml(source, anchors));
    if (hasTag(cell, "solution") && !hasTag(cells[index + 1], "solution")) parts.push("</details>");
  }
  return [...parts, slotHtml(cells.length, "", "Add a cell at the end")].join("\n");
}

function toolbarHtml(name: string, notebook: Notebook): string {
  return `<div class="live-bar screen-only" role="group" aria-label="Notebook" data-chapter="${escapeHtml(name)}" data-version="${chapterVersion(notebook)}">
${button("run-all", "Run all")}${button("stop", "Stop")}${button("reset", "Reset", "Reset to the original")}${button("download", "Download notebook")}
<span role="status">Click on code to edit it. Shift-Enter runs it.</span></div>`;
}

/** The parts of a chapter's page: tags for its head, then the toolbar and the cells, as children of its main element. */
export function chapterBody(name: string, notebook: Notebook): { head: string; toolbar: string; cells: string } {
  return { head: HEAD, toolbar: toolbarHtml(name, notebook), cells: cellsHtml(name, notebook) };
}
