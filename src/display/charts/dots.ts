import { encodeAxis, ruleLayers, type Axis } from "./plot.js";
import { colourScale, rounded, themed, WIDTH, type Chart } from "./theme.js";

export interface Dot {
  label: string;
  group: string;
  value: number;
  /** An interval around the value. */
  range?: readonly [number, number];
}

/** Values side by side, one row for each label. */
export function dotPlot(dots: readonly Dot[], axis: Axis): Chart {
  const labels = [...new Set(dots.map(({ label }) => label))];
  const groups = [...new Set(dots.map(({ group }) => group))];
  const values = dots.map(({ label, group, value, range = [value, value] }) => ({
    label,
    group,
    value: rounded(value),
    low: rounded(range[0]),
    high: rounded(range[1]),
  }));
  const shared = {
    y: {
      field: "label",
      type: "nominal",
      sort: labels,
      title: null,
      axis: { grid: true, ticks: false, domain: false, labelPadding: 8, bandPosition: 1 },
    },
    yOffset: { field: "group", type: "nominal", sort: groups },
    color: { field: "group", type: "nominal", ...colourScale(groups, false) },
  };
  const x = (field: string): object => encodeAxis(field, axis, axis.domain ? {} : { padding: 12 });
  const tooltip = [{ field: "label" }, { field: "group" }, { field: "value", type: "quantitative", format: ".4~g" }];
  return themed({
    width: WIDTH - 150,
    height: labels.length * (16 + 10 * groups.length),
    data: { values },
    layer: [
      ...ruleLayers("x", axis),
      { mark: { type: "rule", strokeWidth: 2 }, encoding: { ...shared, x: x("low"), x2: { field: "high" } } },
      { mark: { type: "circle", size: 60, opacity: 1 }, encoding: { ...shared, x: x("value"), tooltip } },
    ],
  });
}
