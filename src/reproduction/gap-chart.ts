/** Printed against ours, on a scale where a gap of 2% and a threefold one look different. */
import { nearestPoint, rounded, themed, WIDTH, type Chart, type Spec } from "../display/charts/theme.js";
import { log } from "../numerics/elementary.js";
import type { ComparedNumber } from "./comparison.js";
import { valueOf } from "./printed.js";
import { VERDICTS, type Judgement, type Verdict } from "./verdict.js";
import { likePrinted, LOOKS } from "./verdict-view.js";

export interface Gap {
  /** The line of the chart that it stands on. */
  line: string;
  number: ComparedNumber;
  ours: Judgement;
}

/** An axis of gaps, linear up to `knee` and logarithmic from there to its last tick. */
interface Ruler {
  title: string;
  knee: number;
  ticks: [gap: number, label: string][];
}

/** Shares of the smaller number, so that three times and a third are equally far. */
const SHARES: Ruler = {
  title: "← the printed number is below ours   ·   it is above ours →",
  knee: 0.002,
  ticks: [
    [0.01, "1%"],
    [0.1, "10%"],
    [1, "2×"],
    [9, "10×"],
    [99, "100×+"],
  ],
};

/** For log-likelihoods, AICs and Bayes factors, of which a share means nothing. */
const POINTS: Ruler = {
  title: "← points below ours   ·   points above ours →",
  knee: 0.5,
  ticks: [
    [1, "1"],
    [10, "10"],
    [100, "100"],
    [1000, "1,000"],
    [10_000, "10,000+"],
  ],
};

const SHAPES = ["circle", "square", "triangle-up", "diamond"];

function stretch(gap: number, { knee, ticks }: Ruler): number {
  return Math.sign(gap) * log(1 + Math.min(Math.abs(gap), ticks[ticks.length - 1][0]) / knee);
}

export function positionOf(printed: number, ours: number, matches: boolean): number {
  // A printed zero has no ratio to anything.
  if (printed === ours || (printed === 0 && matches)) return 0;
  return stretch((printed - ours) / Math.min(Math.abs(printed), Math.abs(ours)), SHARES);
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

function panelOf(gaps: readonly Gap[], ruler: Ruler, present: Verdict[], index: number): Spec {
  const lines = [...new Set(gaps.map(({ line }) => line))];
  const values = gaps.map(({ line, number: { entry, printed }, ours }, at) => ({
    line,
    position: rounded(
      entry.scale
        ? stretch(valueOf(printed) - (ours.reproduced ?? NaN), POINTS)
        : positionOf(valueOf(printed), ours.reproduced ?? NaN, ours.verdict === "matches"),
    ),
    // Dots are spread across their line, or equal gaps would hide one another.
    offset: ((gaps.slice(0, at).filter((gap) => gap.line === line).length * 3 + 2) % 5) - 2,
    number: [...entry.down, ...entry.across].filter(Boolean).join(", "),
    printed,
    ours: likePrinted(ours.reproduced, printed),
    verdict: ours.verdict,
  }));
  const below = ruler.ticks.map(([gap, label]) => [-gap, label] as const).reverse();
  const ticks = [...below, [0, "same"] as const, ...ruler.ticks];
  const positions = ticks.map(([gap]) => Number(stretch(gap, ruler).toFixed(2)));
  const labels = JSON.stringify(ticks.map(([, label]) => label));
  const byVerdict = (range: string[]): object => ({
    field: "verdict",
    type: "nominal",
    scale: { domain: present, range },
  });
  return {
    width: WIDTH - 150,
    height: 26 * lines.length,
    data: { values },
    params: [nearestPoint(index)],
    mark: { type: "point", filled: true, size: 55, opacity: 0.85 },
    encoding: {
      x: {
        field: "position",
        type: "quantitative",
        title: ruler.title,
        scale: { domain: [1.05 * positions[0], -1.05 * positions[0]], nice: false },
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
  };
}

/** One panel for the numbers that are judged by shares or spreads, and one for those judged in points. */
export function gapChart(gaps: readonly Gap[]): Chart {
  const present = VERDICTS.filter((verdict) => gaps.some(({ ours }) => ours.verdict === verdict));
  const panels = [SHARES, POINTS].flatMap((ruler, index) => {
    const own = gaps.filter(({ number }) => (number.entry.scale ? POINTS : SHARES) === ruler);
    return own.length > 0 ? [panelOf(own, ruler, present, index)] : [];
  });
  return themed(
    panels.length === 1 ? panels[0] : { concat: panels, columns: 1, resolve: { scale: { x: "independent" } } },
  );
}
