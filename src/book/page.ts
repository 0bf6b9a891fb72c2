/** An executed notebook as a page. */
import { stripVTControlCharacters } from "node:util";
import katexPlugin from "@vscode/markdown-it-katex";
import highlight from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import MarkdownIt from "markdown-it";
import { escapeHtml, pageHtml } from "../display/html.js";
import { joined, titleOf, type Notebook, type NotebookCell, type Output } from "../kernel/ipynb.js";
import { VEGA_LITE } from "../notebook/bundle.js";
import { runHtml } from "../reproduction/run.js";

highlight.registerLanguage("typescript", typescript);
const markdown = new MarkdownIt().use(katexPlugin.default, { throwOnError: true });

export const BOOK_HEAD = ["katex.min.css", "book.css"]
  .map((sheet) => `<link rel="stylesheet" href="assets/${sheet}">`)
  .join("\n");
const FIGURE_FORMATS: readonly string[] = ["svg", "png", "pdf", "vl.json"];

export function figureStem(notebook: string, figure: string): string {
  return `figures/${notebook}-${figure}`;
}

function outputHtml(name: string, { data = {}, metadata, text }: Output): string {
  const figure = metadata?.garchlab?.figure;
  if (figure) {
    const stem = escapeHtml(encodeURI(figureStem(name, figure.name)));
    const links = FIGURE_FORMATS.map((format) => `<a href="${stem}.${format}">${format}</a>`).join(" ");
    const spec = JSON.stringify(data[VEGA_LITE]).replaceAll("<", "\\u003c");
    return `<figure><div class="chart"><img src="${stem}.svg" alt="${escapeHtml(figure.caption)}"></div>
<script type="application/json">${spec}</script><nav class="formats">${links}</nav></figure>`;
  }
  if (data["text/html"]) return joined(data["text/html"]);
  if (data["image/png"])
    return `<figure><img alt="" src="data:image/png;base64,${joined(data["image/png"])}"></figure>`;
  return `<pre class="printed">${escapeHtml(stripVTControlCharacters(joined(text ?? data["text/plain"])))}</pre>`;
}

function codeHtml(name: string, { source, outputs = [], metadata }: NotebookCell): string {
  const code = `<pre><code>${highlight.highlight(joined(source), { language: "typescript" }).value}</code></pre>`;
  const results = outputs.map((output) => outputHtml(name, output)).join("\n");
  if (metadata.tags?.includes("solution"))
    return `<details class="solution"><summary>Solution</summary>${code}${results}</details>`;
  return `<details class="code"${metadata.tags?.includes("setup") ? "" : " open"}><summary>Code</summary>${code}</details>${results}`;
}

export function notebookPage(name: string, notebook: Notebook): string {
  const contents: string[] = [];
  const anchored = (_: string, level: string, heading: string): string => {
    const id = `part-${contents.length + 1}`;
    contents.push(`<a class="level${level}" href="#${id}">${heading}</a>`);
    return `<h${level} id="${id}">${heading}</h${level}>`;
  };
  const cells = notebook.cells.map((cell) => {
    if (cell.cell_type === "code") return codeHtml(name, cell);
    const prose = markdown.render(joined(cell.source));
    return prose.replace(/<h([23])>(.*?)<\/h\1>/g, anchored).replace(/(href="[\w-]+)\.ipynb"/g, '$1.html"');
  });
  const run = notebook.metadata?.garchlab?.run;
  const body = `<div class="book">
<nav class="contents"><a href="index.html"><b>garchlab</b></a>
${contents.join("\n")}
<a href="${escapeHtml(encodeURI(name))}.ipynb">This page as a notebook</a><button type="button">Hide all code</button></nav>
<main>
${cells.join("\n")}
${run ? runHtml(run) : ""}
</main>
</div>`;
  return pageHtml(titleOf(notebook) ?? name, body, `${BOOK_HEAD}\n<script defer src="assets/book.js"></script>`);
}
