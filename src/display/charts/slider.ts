import type { Numbers } from "../../numerics/checks.js";
import { encodeAxis, grid, type Axis } from "./plot.js";
import { colourScale, rounded, themed, WIDTH, type Chart } from "./theme.js";

export interface Slider {
  label: string;
  from: number;
  to: number;
  step: number;
  value: number;
}

export interface SliderPlot {
  x: Axis & { values: Numbers };
  /** Its domain is fixed, so that the curve moves and the axis does not. */
  y: Axis & { domain: readonly [number, number] };
  sliders: readonly Slider[];
  /** The curves by name, for one value of each slider. NaN leaves a gap. */
  curves(...settings: number[]): Record<string, Numbers>;
}

/** Curves that follow sliders. Every setting is computed beforehand, so the chart needs no kernel to respond. */
export function sliderPlot({ x, y, sliders, curves }: SliderPlot): Chart {
  const settings = sliders.reduce<number[][]>(
    (earlier, { from, to, step }) => {
      const values = grid(from, to, Math.round((to - from) / step) + 1).map((value) => Number(value.toFixed(10)));
      return earlier.flatMap((setting) => values.map((value) => [...setting, value]));
    },
    [[]],
  );
  const rows = settings.flatMap((setting) =>
    Object.entries(curves(...setting)).map(([name, values]) => ({ setting, name, y: Array.from(values, rounded) })),
  );
  const chosen = sliders.map(({ step }, index) => `abs(datum.setting[${index}] - slider${index}) < ${step / 2}`);
  const caption = sliders.map(({ label }, index) => `${JSON.stringify(`${label} = `)} + format(slider${index}, "~g")`);
  return themed({
    title: { text: { expr: caption.join(' + ",  " + ') } },
    width: WIDTH,
    height: 260,
    params: [
      { name: "positions", value: Array.from(x.values, rounded) },
      ...sliders.map(({ label, from, to, step, value }, index) => ({
        name: `slider${index}`,
        value,
        bind: { input: "range", min: from, max: to, step, name: `${label} ` },
      })),
    ],
    data: { values: rows },
    transform: [{ filter: chosen.join(" && ") }, { calculate: "positions", as: "x" }, { flatten: ["x", "y"] }],
    mark: { type: "line", strokeWidth: 2, clip: true },
    encoding: {
      x: encodeAxis("x", { domain: [x.values[0], x.values[x.values.length - 1]], ...x }),
      y: encodeAxis("y", y),
      color: { field: "name", type: "nominal", ...colourScale([...new Set(rows.map(({ name }) => name))], true) },
    },
  });
}
