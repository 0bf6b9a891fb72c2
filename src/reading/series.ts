import { log } from "../numerics/elementary.js";
import { chooseColumn, namedColumn } from "./choose-column.js";
import { plural } from "./errors.js";
import { excerpt, isMonotone, type Grid } from "./grid.js";
import type { Column, Layout } from "./layout.js";
import { readNumbers } from "./numbers.js";
import type { ReadOptions } from "./options.js";

export interface Series {
  /** ISO dates, oldest first; empty if the file has none. */
  dates: string[];
  values: number[];
  column: string;
  /** One series for each of the option `regressors`. */
  regressors: number[][];
  /** How many rows were left out, for having no value or for repeating another. */
  dropped: number;
  /** What was chosen, dropped or doubtful, in words. */
  notes: string[];
}

/** Just under ten, so that a misplaced decimal mark is caught on a day when the price also moved. */
const SUSPECT_RATIO = 7;

function chronological({ notes }: Grid, { rows, dates }: Layout): number[] {
  const order = rows.map((_, position) => position);
  if (!dates) notes.push("The file has no dates, so its rows are taken as oldest first.");
  else if (!isMonotone(dates)) notes.push("Warning: the rows were not in date order, and were sorted.");
  else if (dates[0] > dates[dates.length - 1]) notes.push("The file runs newest first, and was reversed.");
  return dates ? order.sort((a, b) => (dates[a] < dates[b] ? -1 : dates[a] > dates[b] ? 1 : 0)) : order;
}

export function toSeries(grid: Grid, layout: Layout, options: ReadOptions): Series {
  const { rows, dates } = layout;
  const { notes } = grid;
  const order = chronological(grid, layout);
  const extras = (options.regressors ?? []).map((name) => namedColumn(layout, name));
  const rest = layout.columns.filter((column) => !extras.includes(column));
  const column =
    options.column === undefined
      ? chooseColumn(grid, layout, rest.length > 0 ? rest : layout.columns, order, options.returns ?? false)
      : namedColumn(layout, options.column);
  const read = ({ index, name }: Column): number[] => readNumbers(grid, rows, index, name, options.decimal);
  const values = read(column);
  const regressors = extras.map(read);
  const place = (position: number): string => grid.place(rows[position]);
  const written = (position: number): string => excerpt(grid.rows[rows[position]][column.index]);

  const [kept, holes, repeats, jumps]: number[][] = [[], [], [], []];
  for (const position of order) {
    const previous = kept[kept.length - 1];
    const value = values[position];
    if (Number.isNaN(value)) {
      holes.push(position);
    } else if (dates && dates[position] === dates[previous]) {
      if (value !== values[previous] || regressors.some((other) => !Object.is(other[position], other[previous]))) {
        throw new Error(
          `the date ${dates[position]} appears twice with different values: ${written(previous)} on ${place(previous)} and ${written(position)} on ${place(position)}`,
        );
      }
      repeats.push(position);
    } else {
      if (!options.returns && value <= 0) {
        throw new Error(
          `${place(position)}: the price ${written(position)} in the column "${column.name}" is not above 0; if the column holds returns, give --returns`,
        );
      }
      if (!options.returns && Math.abs(log(value / values[previous])) > log(SUSPECT_RATIO)) jumps.push(kept.length);
      kept.push(position);
    }
  }
  regressors.forEach((other, index) => {
    const hole = kept.find((position) => Number.isNaN(other[position]));
    if (hole !== undefined) throw new Error(`${place(hole)}: the regressor "${extras[index].name}" has no value`);
  });
  if (kept.length < 2) throw new Error(`the column "${column.name}" has only ${plural(kept.length, "value")}`);

  if (holes.length > 0)
    notes.push(
      `Dropped ${plural(holes.length, "row")} with no value in "${column.name}", first on ${place(holes[0])}.`,
    );
  if (repeats.length > 0)
    notes.push(
      `Dropped ${plural(repeats.length, "row")} repeating another's date and value, first on ${place(repeats[0])}.`,
    );
  for (const at of jumps.slice(0, 5)) {
    notes.push(
      `Warning: the price jumps from ${written(kept[at - 1])} to ${written(kept[at])} on ${place(kept[at])}; check for a misplaced decimal mark or a split.`,
    );
  }
  if (jumps.length > 5) notes.push(`Warning: ${plural(jumps.length - 5, "more jump")} of about tenfold.`);
  const pick = <Value>(all: Value[]): Value[] => kept.map((position) => all[position]);
  return {
    dates: dates ? pick(dates) : [],
    values: pick(values),
    column: column.name,
    regressors: regressors.map(pick),
    dropped: holes.length + repeats.length,
    notes,
  };
}
