/** What the values of a column say of themselves: codes for a missing day, and whether they are prices or returns. */
import type { GridCell } from "./grid.js";
import { anyNumber } from "./numbers.js";

/** Fama and French, CRSP and others write these where there is no value. */
const MISSING_CODES = [-66, -77, -88, -99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99_999];

/** Turns codes for a missing value into holes, if all real values are far from them. Returns the codes that it found. */
export function clearMissingCodes(values: number[]): number[] {
  const isCode = (value: number): boolean => value <= -66 && MISSING_CODES.includes(value);
  const least = values.reduce((lowest, value) => (value < lowest && !isCode(value) ? value : lowest), 0);
  const found = new Set<number>();
  values.forEach((value, index) => {
    // A loss of 66% can happen; one of exactly 99.99% does not.
    const margin = Number.isInteger(value) && value > -100 ? 50 : 1.05;
    if (!isCode(value) || value > margin * least) return;
    found.add(value);
    values[index] = NaN;
  });
  return [...found];
}

/** Whether values keep near the one before, as prices do and returns do not. */
export function movesLikePrices(values: ArrayLike<number>): boolean {
  let [steps, near, previous] = [0, 0, NaN];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (!value) continue;
    if (previous) steps++;
    if (Math.abs(value / previous - 1) < 0.25) near++;
    previous = value;
  }
  return steps > 0 && near >= 0.8 * steps;
}

/** Whether a row with a price of 0 has another 0 where a day of trading has none, such as its volume. */
export function showsNoTrading(row: GridCell[], traded: GridCell[], column: number): boolean {
  return traded.some(
    (cell, other) =>
      other !== column && anyNumber(cell) > 0 && !(anyNumber(row[other]) > 0) && !(anyNumber(row[other]) < 0),
  );
}
