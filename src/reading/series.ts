/** From a table to one series in date order, with what was dropped or doubtful on the way. */
import { chooseColumn, namedColumn } from "./choose-column.js";
import { plural } from "./errors.js";
import { excerpt, isMonotone, type Grid } from "./grid.js";
import { findLayout, type Column, type Layout } from "./layout.js";
import { decideMark, readNumbers } from "./numbers.js";
import type { ReadOptions } from "./options.js";
import { clearMissingCodes, movesLikePrices, showsNoTrading } from "./prices.js";
import { checkOneTicker, tickerBehind } from "./tickers.js";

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

/** The positions of the layout's rows, oldest first. */
function chronological({ rows, times, countsDown }: Layout, notes: string[]): Uint32Array {
  const order = rows.map((_, position) => position);
  if (times && !isMonotone(times)) {
    notes.push("Warning: the rows were not in date order, and were sorted.");
    return order.sort((a, b) => times[a] - times[b] || a - b);
  }
  if (times ? times[0] > times[times.length - 1] : countsDown) {
    notes.push(`The file ${times ? "" : "has no dates that can be read, but "}runs newest first, and was reversed.`);
    return order.reverse();
  }
  if (!times) notes.push("The file has no dates, so its rows are taken as oldest first.");
  return order;
}

/** A column's values, and the words in which a message names one. */
interface Values {
  column: Column;
  values: number[];
  place(position: number): string;
  written(position: number): string;
}

function readValues(grid: Grid, { rows, allRows }: Layout, column: Column, { decimal }: ReadOptions): Values {
  const { index, name } = column;
  // The wanted days have the first word on the decimal mark, and the other days the next.
  const witnesses = rows.length === allRows.length ? rows : [...rows, ...allRows];
  const values = readNumbers(grid, rows, index, name, decimal ?? decideMark(grid, witnesses, index, name));
  const codes = clearMissingCodes(values);
  if (codes.length > 0) grid.notes.push(`Took ${codes.join(" and ")} in "${name}" to mean that there is no value.`);
  return {
    column,
    values,
    place: (position) => grid.place(rows[position]),
    written: (position) => excerpt(grid.cell(rows[position], index)),
  };
}

/** Turns the zeros of days without trading into holes, and refuses any other price that is not above 0. */
function checkPrices(grid: Grid, { rows, times, spell }: Layout, order: Uint32Array, prices: Values): void {
  const { column, values, place, written } = prices;
  if (!values.some((value) => value <= 0)) return;
  // CRSP marks the middle of bid and ask with a minus sign.
  if (/^prc$/i.test(column.name) && values.some((value) => value < 0)) {
    values.forEach((value, position) => (values[position] = Math.abs(value)));
    grid.notes.push(`Took negative values of "${column.name}" as CRSP's mark for the middle of bid and ask.`);
  }
  const ordered = Float64Array.from(order, (position) => values[position]);
  const arePrices = movesLikePrices(ordered);
  const zeros = order.filter((position) => values[position] === 0);
  const negative = order.find((position) => values[position] < 0);
  const traded = order.find((position) => values[position] > 0);
  if (negative === undefined && zeros.length > 0 && traded !== undefined) {
    const isHalt = (position: number): boolean =>
      showsNoTrading(grid.row(rows[position]), grid.row(rows[traded]), column.index);
    // A rate that sinks to 0 gets there by small steps, and that is a value.
    const most = ordered.reduce((highest, value) => (value > highest ? value : highest), 0);
    const sinks = ordered.some(
      (value, index) => value === 0 && ordered[index - 1] > 0 && ordered[index - 1] < Math.min(0.1, most / 5),
    );
    const isFlag = zeros.length > order.length / 2 || ordered.every((value) => !value || value === most);
    if (arePrices && !sinks && !isFlag && (zeros.length > 1 || isHalt(zeros[0]))) {
      for (const position of zeros) values[position] = NaN;
      grid.notes.push(
        `Took a price of 0 to mean no trading, on ${plural(zeros.length, "row")}, first on ${place(zeros[0])}.`,
      );
      return;
    }
  }
  const bad = negative ?? zeros[0];
  if (bad === undefined) return;
  const day = times && spell ? ` on ${spell(times[bad])}` : "";
  const advice = !arePrices
    ? "if the column holds returns, give --returns"
    : `a log return needs prices above 0, so ${negative === undefined ? "empty the cell if there was no trading, or " : ""}leave that ${times ? "time out with --from or --to" : "row out"}`;
  throw new Error(
    `${place(bad)}: the price ${written(bad)} in the column "${column.name}" is not above 0${day}; ${advice}`,
  );
}

function warnOfJumps({ values, place, written }: Values, kept: Uint32Array, notes: string[]): void {
  let count = 0;
  for (let at = 1; at < kept.length; at++) {
    const ratio = values[kept[at]] / values[kept[at - 1]];
    if ((ratio > SUSPECT_RATIO || ratio < 1 / SUSPECT_RATIO) && ++count <= 5)
      notes.push(
        `Warning: the price jumps from ${written(kept[at - 1])} to ${written(kept[at])} on ${place(kept[at])}; check for a misplaced decimal mark or a split.`,
      );
  }
  if (count > 5) notes.push(`Warning: ${plural(count - 5, "more jump")} of about tenfold.`);
}

/** The positions that have a value and a date of their own. */
function keptRows(
  grid: Grid,
  layout: Layout,
  order: Uint32Array,
  [main, ...extras]: Values[],
  ticker?: string,
): Uint32Array {
  const { rows, times, spell } = layout;
  const { column, values, place, written } = main;
  const [holes, repeats]: number[][] = [[], []];
  let previous = -1;
  const kept = order.filter((position) => {
    if (Number.isNaN(values[position])) return !holes.push(position);
    if (!times || times[position] !== times[previous]) return (previous = position) >= 0;
    if ([main, ...extras].every((other) => Object.is(other.values[position] + 0, other.values[previous] + 0)))
      return !repeats.push(position);
    const [first, second] = [Math.min(previous, position), Math.max(previous, position)];
    throw (
      tickerBehind(grid, layout.allRows, layout.labels, [rows[first], rows[second]], ticker) ??
      new Error(
        `the date ${spell?.(times[position])} appears twice with different values: ${written(first)} on ${place(first)} and ${written(second)} on ${place(second)}`,
      )
    );
  });
  for (const extra of extras) {
    const hole = kept.find((position) => Number.isNaN(extra.values[position]));
    if (hole !== undefined) throw new Error(`${place(hole)}: the regressor "${extra.column.name}" has no value`);
  }
  if (kept.length < 2) throw new Error(`the column "${column.name}" has only ${plural(kept.length, "value")}`);
  if (holes.length > 0)
    grid.notes.push(
      `Dropped ${plural(holes.length, "row")} with no value in "${column.name}", first on ${place(holes[0])}.`,
    );
  if (repeats.length > 0)
    grid.notes.push(
      `Dropped ${plural(repeats.length, "row")} repeating another's date and value, first on ${place(repeats[0])}.`,
    );
  return kept;
}

export function toSeries(grid: Grid, layout: Layout, options: ReadOptions): Series {
  const { rows, times, spell } = layout;
  const { notes } = grid;
  const known = notes.length;
  notes.push(...layout.notes);
  const order = chronological(layout, notes);
  const ordered = order.map((position) => rows[position]);
  notes.push(...checkOneTicker(grid, ordered, layout.labels, times !== undefined, options.ticker));
  const extras = (options.regressors ?? []).map((name) => namedColumn(layout, name));
  const rest = layout.columns.filter((column) => !extras.includes(column));
  const column =
    options.column === undefined
      ? chooseColumn(grid, rest.length > 0 ? rest : layout.columns, ordered, options.returns ?? false)
      : namedColumn(layout, options.column);

  const [own, ...theirs] = [column, ...extras].map(({ index }) => layout.ownDates(index));
  const stranger = extras.find((_, index) => theirs[index] !== own);
  if (stranger)
    throw new Error(`the regressor "${stranger.name}" has other dates than "${column.name}"; put both in one table`);
  if (own !== undefined) {
    notes.splice(known, Infinity, `Took the dates of "${column.name}" from column ${own + 1}, beside it.`);
    const narrowed = { ...options, column: column.name, dateColumn: String(own + 1) };
    return toSeries(grid, findLayout(grid, narrowed), narrowed);
  }

  const [main, ...regressors] = [column, ...extras].map((one) => readValues(grid, layout, one, options));
  if (!options.returns) checkPrices(grid, layout, order, main);
  const kept = keptRows(grid, layout, order, [main, ...regressors], options.ticker);
  const pick = ({ values }: Values): number[] => Array.from(kept, (position) => values[position]);
  const values = pick(main);
  if (!options.returns) warnOfJumps(main, kept, notes);
  else if (values.length >= 10 && movesLikePrices(values))
    notes.push(
      `Warning: the column "${column.name}" moves like prices, not returns; if it holds prices, leave out --returns.`,
    );
  return {
    dates: times && spell ? Array.from(kept, (position) => spell(times[position])) : [],
    values,
    column: column.name,
    regressors: regressors.map(pick),
    dropped: rows.length - kept.length,
    notes,
  };
}
