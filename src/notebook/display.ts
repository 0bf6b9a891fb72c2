import { tabulate, type Result } from "../display/summaries.js";
import { formatCell, table, tableText, type Cell, type Table } from "../display/table.js";
import type { Chart } from "../display/charts/theme.js";
import { escapeHtml, tableHtml } from "../display/html.js";
import { svgSize, toPng, toSvg } from "../files/pictures.js";
import { findDataset, type Dataset } from "../papers/datasets.js";
import type { Comparison } from "../reproduction/published.js";
import { isStandIn, type DatasetName } from "../papers/recipes.js";
import { frameTable, isFrame, type Frame } from "./frames.js";
import { inKernel, publish, VEGA_LITE, type Bundle } from "./publish.js";
import { comparisonBundle } from "../reproduction/verdict-view.js";

type Showable = Result | Comparison | Frame;

export function isShowable(value: unknown): value is Showable {
  const kinds = ["fit", "posterior", "ranking", "forecast", "backtest", "risk", "table", "comparison"];
  return isFrame(value) || kinds.includes((value as Result | undefined)?.kind ?? "");
}

function tableBundle(content: Table): Bundle {
  return { data: { "text/html": tableHtml(content), "text/plain": tableText(content) } };
}

/** Shows a result, a comparison or a frame as a table. */
export function show(value: Showable, title?: string): void {
  if (!isFrame(value) && value?.kind === "comparison")
    return void publish(comparisonBundle({ ...value, title: title ?? value.title }));
  const content = isFrame(value) ? frameTable(value) : tabulate(value);
  publish(tableBundle({ ...content, title: title ?? content.title }));
}

/** A sentence with computed numbers in it, rounded for reading: say`beta is ${fit.params.beta}.` */
export function say(words: TemplateStringsArray, ...values: Cell[]): void {
  const text = words
    .reduce((sentence, word, index) => sentence + formatCell(values[index - 1]) + word)
    .replace(/\s+/g, " ");
  publish({
    data: {
      "text/html": `<div class="result tex2jax_ignore mathjax_ignore"><p>${escapeHtml(text)}</p></div>`,
      "text/plain": text,
    },
  });
}

/** Adds to a chart's output the picture that stands in where Vega-Lite cannot be shown. */
export async function addImage(
  output: Record<"data" | "metadata", Record<string, unknown>>,
  svg: string,
): Promise<void> {
  output.data["image/png"] = Buffer.from(await toPng(svg, 1.25)).toString("base64");
  output.metadata["image/png"] = { width: svgSize(svg).width };
}

/** Shows a chart. `reproduce` also saves it under this name, as SVG, PNG, PDF and Vega-Lite. */
export async function figure(name: string, caption: string, chart: Chart): Promise<void> {
  if (!/^[\w-]+$/.test(name))
    throw new Error(`the figure's name becomes a file name, so "${name}" may hold only letters, digits and hyphens`);
  const bundle: Required<Bundle> = {
    data: { [VEGA_LITE]: chart, "text/plain": caption },
    metadata: { garchlab: { figure: { name, caption } } },
  };
  // The runner draws every notebook's pictures itself, which saves loading Vega in each kernel.
  if (inKernel() && !process.env.GARCHLAB_RUNNER) await addImage(bundle, await toSvg(chart));
  publish(bundle);
  publish({
    data: { "text/html": `<p class="caption tex2jax_ignore"><i>${escapeHtml(caption)}</i></p>`, "text/plain": caption },
  });
}

/** A bar that fills in place. Give it as `onProgress` to `tasks` samplers or studies in turn. */
export function progress(label: string, tasks: number = 1): (share: number) => void {
  const bundleAt = (share: number): Bundle => {
    const done = `${Math.floor(100 * share)}%`;
    const html = `<progress value="${share}" max="1"></progress> ${escapeHtml(label)}: ${done}`;
    return {
      data: { "text/html": html, "text/plain": `${label}: ${done}` },
      metadata: { garchlab: { progress: true } },
    };
  };
  const update = publish(bundleAt(0));
  let finished = 0;
  return (share) => {
    update(bundleAt(Math.min(1, (finished + share) / tasks)));
    if (share === 1) finished++;
  };
}

/** Loads datasets by name, and shows which version of each this run got. */
export async function loadDatasets(...names: DatasetName[]): Promise<Record<string, Dataset>> {
  const datasets: Dataset[] = [];
  const bars = new Map<string, (share: number) => void>();
  const onProgress = (file: string, share: number): void => {
    if (!bars.has(file)) bars.set(file, progress(`Downloading ${file}`));
    bars.get(file)?.(share);
  };
  for (const name of names) datasets.push(await findDataset(name, { onProgress }));
  const records = datasets.map(({ name, standing, returns, origin, nearness }) => ({
    dataset: name,
    standing,
    returns: returns.length,
    source: origin,
    "how near to the paper's": nearness,
  }));
  const caution = datasets.some(({ standing }) => isStandIn(standing))
    ? ["Proxy and simulated data show the method, and earn no verdict."]
    : [];
  const notes = [...new Set(datasets.flatMap((dataset) => dataset.notes))];
  publish({
    ...tableBundle(table("The data of this run", records, [...notes, ...caution])),
    metadata: {
      garchlab: { datasets: datasets.map(({ name, standing, notes: own }) => ({ name, standing, notes: own })) },
    },
  });
  return Object.fromEntries(datasets.map((dataset) => [dataset.name, dataset]));
}
