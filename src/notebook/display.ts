import type { Chart } from "../display/charts/theme.js";
import { escapeHtml, RESULT_START, tableHtml } from "../display/html.js";
import { formatCell, tableText, type Cell, type Table } from "../display/table.js";
import { VEGA_LITE, type Bundle } from "./bundle.js";
import { host, publish } from "./host.js";

export function tableBundle(content: Table): Bundle {
  return { data: { "text/html": tableHtml(content), "text/plain": tableText(content) } };
}

/** A sentence with computed numbers in it, rounded for reading: say`beta is ${fit.params.beta}.` */
export function say(words: TemplateStringsArray, ...values: Cell[]): void {
  const text = words
    .reduce((sentence, word, index) => sentence + formatCell(values[index - 1]) + word)
    .replace(/\s+/g, " ");
  publish({
    data: {
      "text/html": `${RESULT_START}<p>${escapeHtml(text)}</p></div>`,
      "text/plain": text,
    },
  });
}

/** Shows a chart. `reproduce` also saves it under this name, as SVG, PNG, PDF and Vega-Lite. */
export async function figure(name: string, caption: string, chart: Chart): Promise<void> {
  if (!/^[\w-]+$/.test(name))
    throw new Error(`the figure's name becomes a file name, so "${name}" may hold only letters, digits and hyphens`);
  const bundle: Required<Bundle> = {
    data: { [VEGA_LITE]: chart, "text/plain": caption },
    metadata: { garchlab: { figure: { name, caption } } },
  };
  await host().addPicture?.(bundle, chart);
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
