/** Printed against ours, on a scale where a gap of 2% and a threefold one look different. */
import { nearestPoint, rounded, themed, WIDTH, type Chart } from "../display/charts/theme.js";
import { log } from "../numerics/elementary.js";
import type { ComparedNumber } from "./comparison.js";
import { valueOf } from "./printed.js";
import { VERDICTS, type Judgement } from "./verdict.js";
import { likePrinted, LOOKS } from "./verdict-view.js";

export interface Gap {
  /** The line of the chart that it stands on. */
  line: string;
  number: ComparedNumber;
  ours: Judgement;
}

/** Gaps as shares of the smaller number, so that three times and a third are equally far. */
const TICKS: [gap: number, label: string][] = [
  [0.01, "1%"],
  [0.1, "10%"],
  [1, "2×"],
  [9, "10×"],
  [99, "100×+"],
];
const SHAPES = ["circle", "square", "triangle-up", "diamond"];

/** Linear up to about 0.2%, and logarithmic beyond. */
const stretch = (gap: number): number => Math.sign(gap) * log(1 + Math.min(Math.abs(gap), 99) / 0.002);

export function positionOf(printed: number, ours: number, matches: boolean): number {
  // A printed zero has no ratio to anything.
  if (printed === ours || (printed === 0 && matches)) return 0;
  return stretch((Math.abs(printed - ours) / Math.min(Math.abs(printed), Math.abs(ours))) * Math.sign(printed - ours));
}

/** The sides of the table that sort its numbers into the most lines that are still easy to read. */
export function linesOf(numbers: readonly ComparedNumber[]): (number: ComparedNumber) => string {
  const join = (labels: string[]): string => labels.filter(Boolean).join(", ");
  const ways: ((number: ComparedNumber) => string)[] = [
    ({ entry }) => join(entry.across.slice(-1)),
    ({ entry }) => join(entry.across),
    ({ entry }) => join([entry.down[0], ...entry.across]),
    ({ entry }) => join(entry.down),
  ];
  const counts = ways.map((way) => new Set(numbers.map(way)).size).map((count) => (count > 16 ? 0 : count));
  return ways[counts.indexOf(Math.max(...counts))];
}

export function gapChart(gaps: readonly Gap[]): Chart {
  const lines = [...new Set(gaps.map(({ line }) => line))];
  const values = gaps.map(({ line, number: { entry, printed }, ours }, index) => ({
    line,
    position: rounded(positionOf(valueOf(printed), ours.reproduced ?? NaN, ours.verdict === "matches")),
    // Dots are spread across their line, or equal gaps would hide one another.
    offset: ((gaps.slice(0, index).filter((gap) => gap.line === line).length * 3 + 2) % 5) - 2,
    number: [...entry.down, ...entry.across].filter(Boolean).join(", "),
    printed,
    ours: likePrinted(ours.reproduced, printed),
    verdict: ours.verdict,
  }));
  const present = VERDICTS.filter((verdict) => values.some((value) => value.verdict === verdict));
  const ticks = [...TICKS.map(([gap, label]) => [-gap, label] as const).reverse(), [0, "same"] as const, ...TICKS];
  const positions = ticks.map(([gap]) => Number(stretch(gap).toFixed(2)));
  const labels = JSON.stringify(ticks.map(([, label]) => label));
  const byVerdict = (range: string[]): object => ({
    field: "verdict",
    type: "nominal",
    scale: { domain: present, range },
  });
  return themed({
    width: WIDTH - 150,
    height: 26 * lines.length,
    data: { values },
    params: [nearestPoint()],
    mark: { type: "point", filled: true, size: 55, opacity: 0.85 },
    encoding: {
      x: {
        field: "position",
        type: "quantitative",
        title: "← the printed number is below ours   ·   it is above ours →",
        scale: { domain: [-11.3, 11.3], nice: false },
        axis: { values: positions, grid: true, labelExpr: `${labels}[indexof([${positions}], datum.value)]` },
      },
      y: {
        ...{ field: "line", type: "nominal", sort: lines, title: null },
        axis: { grid: true, ticks: false, domain: false, labelPadding: 8, bandPosition: 1 },
      },
      yOffset: { field: "offset", type: "quantitative", scale: { domain: [-4, 4] } },
      color: byVerdict(present.map((verdict) => LOOKS[verdict].colour)),
      shape: byVerdict(present.map((verdict) => SHAPES[VERDICTS.indexOf(verdict)])),
      tooltip: ["number", "printed", "ours", "verdict"].map((field) => ({ field, type: "nominal" })),
    },
  });
}
