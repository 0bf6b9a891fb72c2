/** A Vega-Lite specification. It keeps to version 5, which is what JupyterLab and VS Code render. */
export interface Chart {
  $schema: string;
  [key: string]: unknown;
}

export type Spec = Record<string, unknown>;

/** Okabe and Ito's palette, which stays distinct under colour blindness. */
const PALETTE: readonly string[] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
export const MUTED = "#a9b0b8";
export const WIDTH = 660;

const config = {
  font: "Arimo, Arial, Helvetica, sans-serif",
  background: "white",
  padding: 10,
  view: { stroke: null },
  title: {
    anchor: "start",
    frame: "group",
    fontSize: 13,
    subtitleFontSize: 12,
    subtitleColor: "#444",
    offset: 8,
    limit: WIDTH,
  },
  axis: {
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: "normal",
    gridColor: "#ececec",
    domainColor: "#777",
    tickColor: "#777",
    labelSeparation: 6,
    labelLimit: 320,
    titleLimit: 400,
  },
  axisX: { grid: false, labelFlush: false },
  legend: {
    orient: "top",
    title: null,
    labelFontSize: 12,
    labelLimit: 320,
    symbolOpacity: 1,
    columnPadding: 14,
    offset: 8,
  },
  concat: { spacing: 22 },
};

export function themed(spec: Spec): Chart {
  return { $schema: "https://vega.github.io/schema/vega-lite/v5.json", ...spec, config };
}

/** Six digits are more than a chart can show, and keep its specification small. */
export function rounded(value: number): number | null {
  return Number.isFinite(value) ? Number(value.toPrecision(6)) : null;
}

/** Colours by name, with a legend where there is more than one. A name with a `given` colour uses up none of the palette. */
export function colourScale(names: string[], linesOnly: boolean, given: Map<string, string> = new Map()): Spec {
  const coloured = names.filter((name) => !given.has(name));
  const range = names.map((name) => given.get(name) ?? PALETTE[coloured.indexOf(name) % PALETTE.length]);
  const symbol = linesOnly ? { symbolType: "stroke", symbolStrokeWidth: 3, symbolSize: 200 } : { symbolType: "square" };
  const length = names.join("").length;
  return {
    scale: { domain: names, range },
    legend: names.length > 1 ? { ...symbol, ...(length > 80 && { columns: 2 }) } : null,
  };
}

/** Layers of this name only serve tooltips, and are left out of still pictures. */
export const HOVER = "hover";
