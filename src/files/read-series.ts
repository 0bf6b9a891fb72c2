import { log } from "../numerics/elementary.js";
import { checkChoice, checkKeys, quote } from "../numerics/checks.js";
import { chooseColumn, namedColumn } from "../reading/choose-column.js";
import { DATE_ORDERS, type DateOrder } from "../reading/date-column.js";
import { excerpt, isMonotone, type Grid } from "../reading/grid.js";
import { findLayout, plural, type Column, type Layout } from "../reading/layout.js";
import { readNumbers, type DecimalMark } from "../reading/numbers.js";
import { openGrid } from "./open.js";

export interface ReadOptions {
  /** The column's name, in any case, or its position from 1. Default: the close, or the only price. */
  column?: string;
  /** The column holds returns, which may be zero or negative. Default: it holds prices. */
  returns?: boolean;
  /** Further columns to read on the same days. */
  regressors?: readonly string[];
  /** These settle what a file leaves ambiguous; an error says when one is needed. */
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
  dateColumn?: string;
  /** A workbook's sheet, or an object in an R data file. */
  sheet?: string;
  encoding?: string;
}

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

function checkOptions(options: ReadOptions): void {
  checkKeys("readSeries options", options, [
    "column",
    "returns",
    "regressors",
    "dateOrder",
    "decimal",
    "dateColumn",
    "sheet",
    "encoding",
  ]);
  const { column, dateColumn, sheet, encoding, regressors = [] } = options;
  if (!Array.isArray(regressors))
    throw new Error(`regressors must be an array of column names, but is ${quote(regressors)}`);
  for (const [name, value] of Object.entries({ column, dateColumn, sheet, encoding, ...regressors })) {
    if (value !== undefined && typeof value !== "string")
      throw new Error(`${/\d/.test(name) ? "each of regressors" : name} must be a string, but is ${quote(value)}`);
  }
  checkChoice("returns", options.returns ?? false, [true, false]);
  checkChoice("dateOrder", options.dateOrder ?? "dmy", DATE_ORDERS);
  checkChoice("decimal", options.decimal ?? ".", [".", ","]);
}

/** Opens a file and finds its table. Whatever goes wrong, there or in `use`, is told with the file's name. */
export async function withTable<Result>(
  path: string,
  options: ReadOptions,
  use: (grid: Grid, layout: Layout) => Result,
): Promise<Result> {
  if (typeof path !== "string") throw new Error(`path must be a string, but is ${quote(path)}`);
  checkOptions(options);
  try {
    const grid = await openGrid(path, options);
    return use(grid, findLayout(grid, options));
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`, { cause: error });
  }
}

/**
 * Reads one series from a CSV, TSV, workbook or R data file, as people download and save them.
 * @example const { dates, values } = await readSeries("kurs.xlsx", { column: "Kurs Beli" });
 */
export function readSeries(path: string, options: ReadOptions = {}): Promise<Series> {
  return withTable(path, options, (grid, layout) => toSeries(grid, layout, options));
}

function chronological({ notes }: Grid, { rows, dates }: Layout): number[] {
  const order = rows.map((_, position) => position);
  if (!dates) notes.push("The file has no dates, so its rows are taken as oldest first.");
  else if (!isMonotone(dates)) notes.push("Warning: the rows were not in date order, and were sorted.");
  else if (dates[0] > dates[dates.length - 1]) notes.push("The file runs newest first, and was reversed.");
  return dates ? order.sort((a, b) => (dates[a] < dates[b] ? -1 : dates[a] > dates[b] ? 1 : 0)) : order;
}

function toSeries(grid: Grid, layout: Layout, options: ReadOptions): Series {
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
