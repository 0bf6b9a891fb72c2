/** The general x-y chart, from which most others are made. */
import type { Numbers } from "../../numerics/checks.js";
import { encodeAxis, ruleLayers, shadeEntries, shadeLayers, tooltipTitle, type Axis } from "./axis.js";
import { encodeColour, looksOf, type Look } from "./colours.js";
import { drawLayer, entryOf, hasTooltips, isJagged, rowsOf, type Layer } from "./layer.js";
import { HOVER, nearestPoint, themed, WIDTH, ZOOM_EVENT, type Chart, type Spec } from "./theme.js";

export type { Axis, Layer };

export interface Plot {
  title?: string;
  x: Axis | string;
  y: Axis | string;
  layers: readonly Layer[];
  height?: number;
}

const toAxis = (axis: Axis | string): Axis => (typeof axis === "string" ? { title: axis } : axis);
const isDated = ({ layers }: Plot): boolean => typeof layers[0].x[0] === "string";

function encodePosition(panel: Plot, width: number): { x: Spec; y: Spec } {
  const [xAxis, yAxis] = [toAxis(panel.x), toAxis(panel.y)];
  const dotted = panel.layers.some(({ mark }) => mark === "point" || mark === "stem");
  const y = encodeAxis("y", yAxis, dotted && !yAxis.domain ? { padding: 6 } : {});
  if (isDated(panel)) {
    const axis = { tickCount: Math.round(width / 80) };
    return { x: { field: "x", type: "temporal", title: xAxis.title, scale: { type: "utc" }, axis }, y };
  }
  const outlined = panel.layers.some(({ mark }) => mark === "region");
  const whole = !outlined && panel.layers.every((layer) => (layer.x as Numbers).every(Number.isInteger));
  const x = {
    ...encodeAxis("x", xAxis, { nice: false, ...(dotted && !xAxis.domain && { padding: 8 }) }),
    axis: { tickCount: width < 400 ? 5 : 8, ...(whole && { tickMinStep: 1, format: "d" }) },
  };
  return { x, y };
}

/** An unseen mark on every point, of which the nearest gives the tooltip, and a ring around that one. */
function hoverLayers(panel: Plot, index: number, position: Spec): Spec[] {
  const shown = panel.layers.map(hasTooltips);
  if (!shown.includes(true)) return [];
  const when = isDated(panel)
    ? { type: "temporal", timeUnit: "utcyearmonthdate", format: "%Y-%m-%d" }
    : { type: "quantitative" };
  const tooltip = [
    ...(panel.layers.length > 1 ? [{ field: "name", title: "Series" }] : []),
    ...(panel.layers.some(({ labels }) => labels) ? [{ field: "label", title: "Point" }] : []),
    { field: "x", title: tooltipTitle(toAxis(panel.x).title), ...when },
    { field: "y", title: `${tooltipTitle(toAxis(panel.y).title)} `, type: "quantitative", format: ".4~g" },
  ];
  const nearest = nearestPoint(index);
  return [
    {
      name: `${HOVER}${index}_ring`,
      transform: [{ filter: { param: nearest.name, empty: false } }],
      mark: { type: "point", size: 70, color: "#222", strokeWidth: 1.5, opacity: 1, clip: true, aria: false },
      encoding: position,
    },
    {
      name: `${HOVER}${index}`,
      transform: [{ filter: `${JSON.stringify(shown)}[datum.layer || 0]` }],
      params: [nearest],
      mark: { type: "circle", size: 1, opacity: 0, clip: true, aria: false },
      encoding: { ...position, tooltip },
    },
  ];
}

function panelOf(panel: Plot, index: number, width: number, looks: Look[]): Spec {
  const { title, layers, height = 240 } = panel;
  const [xAxis, yAxis] = [toAxis(panel.x), toAxis(panel.y)];
  const position = encodePosition(panel, width);
  const color = encodeColour("name", looks);
  const drawn = layers.flatMap((layer, at) =>
    drawLayer(layer, at, looks.find(({ name }) => name === layer.name) as Look, { ...position, color }),
  );
  if (isDated(panel) || (isJagged(layers[0]) && layers[0].mark !== "region")) {
    const select = { type: "interval", encodings: ["x"], zoom: ZOOM_EVENT };
    drawn[0].params = [{ name: `zoom${index}`, select, bind: "scales" }];
  }
  return {
    ...(title && { title }),
    width,
    height,
    data: { name: `panel${index}` },
    transform: [{ calculate: `${JSON.stringify(layers.map(({ name }) => name))}[datum.layer || 0]`, as: "name" }],
    layer: [
      ...shadeLayers("x", xAxis, color),
      ...shadeLayers("y", yAxis, color),
      ...drawn,
      ...ruleLayers("x", xAxis),
      ...ruleLayers("y", yAxis),
      ...hoverLayers(panel, index, position),
    ],
  };
}

/**
 * One chart, or a grid of them with a shared legend. Tooltips take the nearest point, and long series zoom with Ctrl and the wheel.
 * @example plot({ x: "Day", y: "Volatility (%)", layers: [{ name: "GARCH", x: [1, 2, 3], y: [0.9, 1.4, 1.2] }] });
 */
export function plot(panels: Plot | readonly Plot[], columns: number = 1): Chart {
  const list = [panels].flat() as Plot[];
  if (list.length === 0 || list.some(({ layers }) => !layers?.length))
    throw new Error("a plot needs at least one layer");
  const looks = looksOf(
    list.flatMap(({ x, y, layers }) => [...layers.map(entryOf), ...shadeEntries(toAxis(x), toAxis(y))]),
  );
  const datasets = Object.fromEntries(list.map(({ layers }, index) => [`panel${index}`, layers.flatMap(rowsOf)]));
  const width = Math.round((WIDTH - 72 * (columns - 1)) / columns);
  const specs = list.map((panel, index) =>
    panelOf({ ...(list.length > 1 && { height: 170 }), ...panel }, index, width, looks),
  );
  return themed({ ...(specs.length === 1 ? specs[0] : { concat: specs, columns }), datasets });
}

/**
 * `count` evenly spaced numbers, both ends included.
 * @example grid(0, 1, 5); // 0, 0.25, 0.5, 0.75, 1
 */
export function grid(from: number, to: number, count: number = 161): number[] {
  return Array.from({ length: count }, (_, index) => from + ((to - from) * index) / (count - 1));
}

/**
 * A histogram as a layer, scaled to a density. Values outside `range` count in the total but are not drawn.
 * @example plot({ x: "Return (%)", y: "Density", layers: [histogram("Returns", returns, 60, [-5, 5])] });
 */
export function histogram(name: string, values: Numbers, bins: number = 40, range?: readonly [number, number]): Layer {
  const sorted = Float64Array.from(values).sort();
  const [low, high] = range ?? [sorted[0], sorted[sorted.length - 1]];
  const width = (high - low) / bins || 1;
  const y = Array<number>(bins).fill(0);
  for (const value of sorted)
    if (value >= low && value <= high)
      y[Math.min(bins - 1, Math.floor((value - low) / width))] += 1 / (width * sorted.length);
  const x = y.map((_, bin) => low + bin * width);
  return { name, mark: "bar", x, x2: x.map((edge) => edge + width), y };
}
