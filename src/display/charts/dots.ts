import { encodeAxis, ruleLayers, shadeEntries, shadeLayers, type Axis } from "./axis.js";
import { encodeColour, looksOf, type Entry } from "./colours.js";
import { nearestPoint, rounded, themed, WIDTH, type Chart } from "./theme.js";

export interface Dot {
  label: string;
  group: string;
  value: number;
  /** An interval around the value. */
  range?: readonly [number, number];
}

/**
 * Values side by side, one row for each label.
 * @example dotPlot([{ label: "FTSE", group: "GARCH", value: 0.97, range: [0.95, 0.99] }], { title: "Persistence" });
 */
export function dotPlot(dots: readonly Dot[], axis: Axis): Chart {
  const labels = [...new Set(dots.map(({ label }) => label))];
  const groups = [...new Set(dots.map(({ group }) => group))];
  const values = dots.map(({ label, group, value, range = [value, value] }) => ({
    label,
    name: group,
    value: rounded(value),
    low: rounded(range[0]),
    high: rounded(range[1]),
  }));
  const looks = looksOf([...groups.map((name): Entry => ({ name, symbol: "point" })), ...shadeEntries(axis)]);
  const shape = { expr: `${JSON.stringify(looks.map((look) => look.shape))}[indexof(domain("color"), datum.name)]` };
  const shared = {
    y: {
      field: "label",
      type: "nominal",
      sort: labels,
      title: null,
      axis: { grid: true, ticks: false, domain: false, labelPadding: 8, bandPosition: 1 },
    },
    yOffset: { field: "name", type: "nominal", sort: groups },
    color: encodeColour("name", looks),
  };
  const x = (field: string): object => encodeAxis(field, axis, axis.domain ? {} : { padding: 12 });
  const tooltip = [
    { field: "label" },
    { field: "name", title: "group" },
    { field: "value", type: "quantitative", format: ".4~g" },
  ];
  return themed({
    width: WIDTH - 150,
    height: labels.length * (16 + 10 * groups.length),
    data: { values },
    layer: [
      ...shadeLayers("x", axis, shared.color),
      ...ruleLayers("x", axis),
      { mark: { type: "rule", strokeWidth: 2 }, encoding: { ...shared, x: x("low"), x2: { field: "high" } } },
      {
        params: [nearestPoint()],
        mark: { type: "point", filled: true, shape, size: 60, opacity: 1 },
        encoding: { ...shared, x: x("value"), tooltip },
      },
    ],
  });
}
