/** The HTML of code cells and their outputs, the same whether Node writes it or the page adds it. */
import { escapeHtml } from "../../display/html.js";
import type { Output } from "../../kernel/ipynb.js";

export function button(action: string, text: string, label?: string): string {
  return `<button type="button" data-action="${action}"${label ? ` aria-label="${escapeHtml(label)}"` : ""}>${text}</button>`;
}

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

export interface CellParts {
  /** As in "Run cell 3". */
  name: string;
  /** Its position in the notebook. A reader's own cell has none. */
  index?: number;
  /** The tag for which its code starts folded. */
  foldedAs?: string;
  /** Whether later cells fill in its output. */
  gathers?: boolean;
  codeHtml: string;
  outputsHtml: string;
}

export function cellHtml({ name, index, foldedAs, gathers, codeHtml, outputsHtml }: CellParts): string {
  const buttons = [
    button("interrupt", "Interrupt", `Interrupt ${name}`),
    button("run", "Run", `Run ${name}`),
    button("edit", "Edit", `Edit ${name}`),
    index === undefined ? button("delete", "Delete", `Delete ${name}`) : button("revert", "Revert", `Revert ${name}`),
    button("add", "Add cell", `Add cell after ${name}`),
  ];
  return `<div class="cell" role="group" aria-label="${capitalised(name)}"${index === undefined ? "" : ` data-cell="${index}"`}${gathers ? " data-gathers" : ""}>
<div class="cell-bar screen-only">${buttons.join("")}</div>
<details class="code"${foldedAs ? "" : " open"}><summary>${capitalised(name)}${foldedAs ? `: ${foldedAs}` : ""}</summary><pre><code>${codeHtml}</code></pre></details>
<p class="cell-note"></p><div class="outputs">${outputsHtml}</div></div>`;
}

// eslint-disable-next-line no-control-regex -- a terminal's colours
const COLOURS = /\u001b\[[\d;]*[a-zA-Z]/g;

/** Any output but a chart with its specification, which is a figure. */
export function plainOutputHtml({
  data = {},
  metadata,
  text,
  name,
  traceback,
}: Output & { traceback?: string[] }): string {
  const whole = (lines: unknown): string => [lines ?? ""].flat().join("");
  if (data["text/html"]) return whole(data["text/html"]);
  const words = escapeHtml(whole(traceback?.join("\n") ?? text ?? data["text/plain"]).replace(COLOURS, ""));
  const kind = traceback ? " error" : name === "stderr" ? " warning" : "";
  if (!data["image/png"]) return `<pre class="printed${kind}">\n${words}</pre>`;
  const width = Number((metadata?.["image/png"] as { width?: number } | undefined)?.width);
  const source = `data:image/png;base64,${escapeHtml(whole(data["image/png"]))}`;
  return `<figure><img alt="${words}"${width ? ` width="${width}"` : ""} src="${source}"></figure>`;
}
