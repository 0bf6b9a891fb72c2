import type { Numbers } from "../../numerics/checks.js";
import { encodeAxis, ruleLayers, shadeEntries, shadeLayers, tooltipTitle, type Axis } from "./axis.js";
import { encodeColour, looksOf, type Entry } from "./colours.js";
import { grid } from "./plot.js";
import { HOVER, nearestPoint, rounded, themed, WIDTH, type Chart } from "./theme.js";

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

/**
 * Curves that follow sliders. Every setting is computed beforehand, so the chart needs no kernel to respond.
 * @example sliderPlot({ x: { title: "x", values: [0, 1] }, y: { title: "y", domain: [0, 2] },
 *   sliders: [{ label: "slope", from: 0, to: 2, step: 0.5, value: 1 }], curves: (slope) => ({ Line: [0, slope] }) });
 */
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
  const names = [...new Set(rows.map(({ name }) => name))];
  const looks = looksOf([...names.map((name): Entry => ({ name, symbol: "line" })), ...shadeEntries(x, y)]);
  const color = encodeColour("name", looks);
  const position = {
    x: encodeAxis("x", { domain: [x.values[0], x.values[x.values.length - 1]], ...x }),
    y: encodeAxis("y", y),
  };
  const strokeDash = { expr: `${JSON.stringify(looks.map(({ dash }) => dash))}[indexof(domain("color"), datum.name)]` };
  const tooltip = [
    { field: "name", title: "Series" },
    { field: "x", title: tooltipTitle(x.title), type: "quantitative" },
    { field: "y", title: `${tooltipTitle(y.title)} `, type: "quantitative", format: ".4~g" },
  ];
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
    layer: [
      ...shadeLayers("x", x, color),
      ...shadeLayers("y", y, color),
      { mark: { type: "line", strokeWidth: 2, strokeDash, clip: true }, encoding: { ...position, color } },
      ...ruleLayers("x", x),
      ...ruleLayers("y", y),
      {
        name: HOVER,
        params: [nearestPoint()],
        mark: { type: "circle", size: 1, opacity: 0, clip: true, aria: false },
        encoding: { ...position, tooltip },
      },
    ],
  });
}
