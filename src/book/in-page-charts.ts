/// <reference lib="dom" />
/** charts.js: Vega, for the figures of a page. */
import { Error as errorsOnly, loader, logger, parse, View, type ViewOptions } from "vega";
import { compile } from "vega-lite";
import { Handler } from "vega-tooltip";
import { forScreen } from "../display/charts/screen.js";
import { stillChart } from "../display/charts/still.js";
import type { Chart } from "../display/charts/theme.js";

export interface Charts {
  /** Draws a chart into an element, no wider than `width`. Returns the function that frees it. */
  draw(holder: HTMLElement, chart: Chart, width: number): Promise<() => void>;
  toBlob(chart: Chart, format: "svg" | "png", zoom: number): Promise<Blob>;
}

const tooltip = new Handler().call;

async function render(chart: Chart, options: ViewOptions): Promise<View> {
  const { spec } = compile(chart as unknown as Parameters<typeof compile>[0], { logger: logger(errorsOnly) });
  // A page makes no request elsewhere.
  if (spec.data?.some((source) => "url" in source)) throw new Error("its data must be inline, not at an address");
  const refuse = (): Promise<never> => Promise.reject(new Error("a chart in the book can load no file"));
  return new View(parse(spec), { ...options, loader: { ...loader(), load: refuse, sanitize: refuse } }).runAsync();
}

const charts: Charts = {
  async draw(container, chart, width) {
    const options = { renderer: "canvas", container, hover: true, tooltip } as const;
    let view = await render(forScreen(chart, width), options);
    // Only now are the widths of its labels known.
    const excess = parseFloat(container.querySelector("canvas")?.style.width ?? "") - width;
    if (excess > 0) {
      view.finalize();
      view = await render(forScreen(chart, width, excess), options);
    }
    return () => view.finalize();
  },
  async toBlob(chart, format, zoom) {
    const view = await render(stillChart(chart), { renderer: "none" });
    try {
      if (format === "svg") return new Blob([await view.toSVG()], { type: "image/svg+xml" });
      const canvas = await view.toCanvas(zoom);
      return await new Promise((resolve) => canvas.toBlob((blob) => resolve(blob as Blob)));
    } finally {
      view.finalize();
    }
  },
};

Object.assign(document.currentScript ?? {}, { content: charts });
