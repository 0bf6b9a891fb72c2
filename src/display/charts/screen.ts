/** Lays a chart out again for a narrow screen, where scaling it down would leave its text too small to read. */
import { legendColumns, WIDTH, ZOOM_EVENT, type Chart, type Spec } from "./theme.js";

/* eslint-disable @typescript-eslint/no-explicit-any -- a specification may be anyone's. */
type Part = Record<string, any>;
/* eslint-enable @typescript-eslint/no-explicit-any */

/** What the labels and title of a y axis take, with the padding. */
const MARGIN = 72;
const LETTER = 6.2;

function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && LETTER * longer.length <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** The expression that gives each of these labels its lines. */
function wrapLabels(labels: string[], width: number): string {
  return `${JSON.stringify(labels.map((label) => wrap(String(label), width)))}[indexof(${JSON.stringify(labels)}, datum.value)]`;
}

function partsOf(spec: Part): Part[] {
  return [spec, ...[...(spec.layer ?? []), ...(spec.concat ?? [])].flatMap(partsOf)];
}

function narrowPanel(panel: Part, room: number, excess: number): void {
  const encodings = partsOf(panel).flatMap(({ encoding }) => encoding ?? []);
  const rows: string[] | undefined = encodings.find(({ y }) => Array.isArray(y?.sort))?.y.sort;
  const labelWidth = rows ? Math.min(0.36 * room, Math.max(...rows.map((row) => LETTER * String(row).length))) : 0;
  const width = Math.round(Math.max(120, Math.min(panel.width, room - (rows ? labelWidth + 36 : MARGIN)) - excess));
  panel.width = width;
  if (typeof panel.title === "string") panel.title = wrap(panel.title, 0.85 * width);
  if (rows && typeof panel.height === "number") {
    const lines = Math.max(...rows.map((row) => wrap(String(row), labelWidth).length));
    panel.height = Math.max(panel.height, rows.length * (13 * lines + 4));
  }
  for (const { x, y, color, shape } of encodings) {
    if (typeof x?.title === "string") x.title = wrap(x.title, width);
    if (x?.axis?.tickCount) x.axis.tickCount = Math.min(x.axis.tickCount, Math.max(3, Math.round(width / 70)));
    if (Array.isArray(x?.axis?.values)) {
      // Thinned from the middle outwards, an axis with two sides keeps its centre and stays symmetric.
      const [step, middle] = [Math.ceil((30 * x.axis.values.length) / width), x.axis.values.length >> 1];
      x.axis.values = x.axis.values.filter((_: unknown, index: number) => (index - middle) % step === 0);
    }
    if (rows && y?.axis) {
      const labelExpr = wrapLabels(rows, labelWidth);
      Object.assign(y.axis, { labelExpr, labelOffset: { expr: `-6.5 * (length(${labelExpr}) - 1)` } });
    }
    for (const channel of [color, shape]) {
      const names = channel?.scale?.domain;
      if (!Array.isArray(names) || channel.legend === null || channel.type !== "nominal") continue;
      const columns = legendColumns(names.map(String), width + 20);
      channel.legend = { ...channel.legend, columns, labelExpr: wrapLabels(names, width - 30) };
    }
  }
}

/** A copy of a chart for a page with this much room. `excess` is by how much an earlier try was too wide. */
export function forScreen(chart: Chart, room: number, excess: number = 0): Chart {
  const copy: Chart = JSON.parse(JSON.stringify(chart));
  // Charts stored by earlier versions zoom on the wheel alone.
  for (const { select, bind } of partsOf(copy).flatMap(({ params }) => params ?? []))
    if (bind === "scales" && typeof select === "object") select.zoom ??= ZOOM_EVENT;
  const panels = ((copy.concat ?? [copy]) as Spec[]).filter(({ width }) => typeof width === "number");
  if (room >= WIDTH + MARGIN) {
    const columns = (copy.columns as number | undefined) ?? 1;
    for (const panel of panels) panel.width = (panel.width as number) - Math.ceil(excess / columns);
    return copy;
  }
  if (copy.concat) copy.columns = 1;
  for (const panel of panels) narrowPanel(Object.assign(panel, { width: WIDTH }), room, excess);
  return copy;
}
