/** The general x-y chart, from which most others are made. */
import { checkLength, type Numbers } from "../../numerics/checks.js";
import { colourScale, HOVER, MUTED, rounded, themed, WIDTH, type Chart, type Spec } from "./theme.js";

export interface Layer {
  /** Its entry in the legend. */
  name: string;
  /** Default "line". A "bar" spans `x` to `x2`, a "band" `y` to `y2`, and a "stem" rises from 0. */
  mark?: "line" | "dashed" | "point" | "stem" | "bar" | "band";
  /** Numbers, or ISO dates. */
  x: Numbers | readonly string[];
  y: Numbers;
  x2?: Numbers;
  y2?: Numbers;
  /** Grey, for context behind the other layers. */
  muted?: boolean;
  /** In place of the palette's next colour. */
  colour?: string;
}

export interface Axis {
  title: string;
  log?: boolean;
  domain?: readonly [number, number];
  /** Values at which to draw a thin reference line. */
  rules?: readonly number[];
}

export interface Plot {
  title?: string;
  x: Axis | string;
  y: Axis | string;
  layers: readonly Layer[];
  height?: number;
}

const LONG = 200;
/** A longer series keeps only each stretch's extremes, which draws the same picture. Dated ones keep more, to zoom into. */
const MOST_POINTS = { dated: 6000, undated: 2000 };

const toAxis = (axis: Axis | string): Axis => (typeof axis === "string" ? { title: axis } : axis);

function visibleIndices({ x, y, mark = "line" }: Layer): number[] {
  const most = MOST_POINTS[typeof x[0] === "string" ? "dated" : "undated"];
  const stretch = Math.ceil((2 * y.length) / most);
  if (y.length <= most || mark === "point") return Array.from(y, (_, index) => index);
  const kept: number[] = [];
  for (let first = 0; first < y.length; first += stretch) {
    let [low, high] = [first, first];
    for (let index = first; index < Math.min(first + stretch, y.length); index++) {
      if (y[index] < y[low]) low = index;
      if (y[index] > y[high]) high = index;
    }
    kept.push(Math.min(low, high), Math.max(low, high));
  }
  return kept;
}

function rowsOf(layer: Layer): Spec[] {
  const { name, x, y, x2, y2 } = layer;
  checkLength(`y of "${name}"`, y, "x", x.length);
  const position = (value: number | string): unknown => {
    // A time without a zone would be read in the viewer's own.
    if (typeof value === "string") return /T[^Z]*$/.test(value) ? `${value}Z` : value;
    return Number.isInteger(value) ? value : rounded(value);
  };
  return visibleIndices(layer).map((index) => ({
    x: position(x[index]),
    y: rounded(y[index]),
    ...(x2 && { x2: rounded(x2[index]) }),
    ...(y2 && { y2: rounded(y2[index]) }),
  }));
}

function markOf({ mark = "line", y, muted }: Layer): Spec {
  const long = y.length > LONG;
  const marks = {
    line: { type: "line", strokeWidth: y.length > 2 * LONG ? (muted ? 0.6 : 0.9) : 2, strokeJoin: "bevel" },
    dashed: { type: "line", strokeWidth: 1.8, strokeDash: [6, 4] },
    point: { type: "circle", size: long ? 14 : y.length > 1 ? 36 : 80, opacity: long ? 0.7 : 1 },
    stem: { type: "rule", strokeWidth: 3 },
    bar: { type: "rect", opacity: 0.65 },
    band: { type: "area", opacity: muted ? 0.3 : 1 },
  };
  return { ...marks[mark], clip: true, aria: false };
}

export function encodeAxis(field: string, { title, log, domain }: Axis, more: Spec = {}): Spec {
  return {
    field,
    type: "quantitative",
    title,
    axis: { tickCount: 6 },
    scale: { zero: false, ...(log && { type: "log" }), ...(domain && { domain, nice: false }), ...more },
  };
}

export function ruleLayers(channel: "x" | "y", { rules = [] }: Axis): Spec[] {
  return rules.map((value) => ({
    data: { values: [{}] },
    mark: { type: "rule", color: "#333", strokeDash: [3, 3] },
    encoding: { [channel]: { datum: value, type: "quantitative" } },
  }));
}

function panelOf(
  { title, layers, height = 240, ...axes }: Plot,
  index: number,
  width: number,
  colours: Spec,
  datasets: Spec,
): Spec {
  const [xAxis, yAxis] = [toAxis(axes.x), toAxis(axes.y)];
  const dated = typeof layers[0].x[0] === "string";
  const dotted = layers.some(({ mark }) => mark === "point" || mark === "stem");
  const whole = !dated && layers.every((layer) => (layer.x as Numbers).every(Number.isInteger));
  const x = dated
    ? {
        field: "x",
        type: "temporal",
        title: xAxis.title,
        scale: { type: "utc" },
        axis: { tickCount: Math.round(width / 80) },
      }
    : {
        ...encodeAxis("x", xAxis, { nice: false, ...(dotted && !xAxis.domain && { padding: 8 }) }),
        axis: { tickCount: width < 400 ? 5 : 8, ...(whole && { tickMinStep: 1, format: "d" }) },
      };
  const y = encodeAxis("y", yAxis, dotted && !yAxis.domain ? { padding: 6 } : {});
  // Vega-Lite writes a tooltip's title into an expression without escaping backslashes.
  const label = (text: string): string => text.replace(/[\\"]/g, " ");
  const tooltip = (name: string): Spec[] => [
    {
      field: "x",
      title: label(xAxis.title),
      ...(dated ? { type: "temporal", timeUnit: "utcyearmonthdate", format: "%Y-%m-%d" } : { type: "quantitative" }),
    },
    { field: "y", title: label(name), type: "quantitative", format: ".4~g" },
  ];
  const data = layers.map((layer, position) => {
    const name = `panel${index}_layer${position}`;
    datasets[name] = rowsOf(layer);
    return { name };
  });
  const drawn = layers.map((layer, position) => ({
    data: data[position],
    mark: markOf(layer),
    encoding: {
      x,
      y,
      color: { datum: layer.name, type: "nominal", ...colours },
      ...(layer.x2 && { x2: { field: "x2" } }),
      ...(layer.y2 ? { y2: { field: "y2" } } : (layer.mark === "stem" || layer.mark === "bar") && { y2: { datum: 0 } }),
    },
    ...(position === 0 &&
      (dated || layer.y.length > 2 * LONG) && {
        params: [{ name: `zoom${index}`, select: { type: "interval", encodings: ["x"] }, bind: "scales" }],
      }),
  }));
  const hovers = layers.flatMap((layer, position) => {
    const encoding = { x, y, tooltip: tooltip(layer.name) };
    return layer.x2 || layer.y2
      ? []
      : [
          {
            name: `${HOVER}${index}_${position}`,
            data: data[position],
            mark: { type: "circle", size: 120, opacity: 0, clip: true, aria: false },
            encoding,
          },
        ];
  });
  return {
    ...(title && { title }),
    width,
    height,
    layer: [...drawn, ...ruleLayers("x", xAxis), ...ruleLayers("y", yAxis), ...hovers],
  };
}

/** One chart, or a grid of them with a shared legend. Time series get tooltips and zoom. */
export function plot(panels: Plot | readonly Plot[], columns: number = 1): Chart {
  const list = [panels].flat() as Plot[];
  const layers = list.flatMap((panel) => panel.layers);
  const given = layers
    .filter(({ muted, colour }) => muted || colour)
    .map(({ name, colour = MUTED }) => [name, colour] as const);
  const linesOnly = layers.every(({ mark = "line" }) => ["line", "dashed"].includes(mark));
  const colours = colourScale([...new Set(layers.map(({ name }) => name))], linesOnly, new Map(given));
  const datasets: Spec = {};
  const width = Math.round((WIDTH - 72 * (columns - 1)) / columns);
  const specs = list.map((panel, index) =>
    panelOf({ ...(list.length > 1 && { height: 170 }), ...panel }, index, width, colours, datasets),
  );
  return themed({ ...(specs.length === 1 ? specs[0] : { concat: specs, columns }), datasets });
}

/** `count` evenly spaced numbers, both ends included. */
export function grid(from: number, to: number, count: number = 161): number[] {
  return Array.from({ length: count }, (_, index) => from + ((to - from) * index) / (count - 1));
}

/** A histogram as a layer, scaled to a density. Values outside `range` count in the total but are not drawn. */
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
