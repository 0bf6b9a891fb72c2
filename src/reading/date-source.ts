import { readDate, splitTime, type DateParts } from "./dates.js";
import { isMonotone, isoFromSerial, isoFromTime, sampleOf, textOf, type Grid, type GridCell } from "./grid.js";
import { means, simplify } from "./headings.js";
import { isNumber, readNumber } from "./numbers.js";

/** Where a table keeps its dates. */
export interface DateSource {
  /** The main column first; then any that hold the time, or the month and the day. */
  columns: number[];
  read(row: GridCell[]): DateParts | undefined;
}

/** Dates written as numbers: the range that each form has in practice, and how to spell it. */
const NUMERIC_FORMS: { from: number; to: number; spell(value: number): string }[] = [
  { from: 18_000_101, to: 21_001_231, spell: (value) => String(value).replace(/^(\d{4})(\d\d)/, "$1-$2-") },
  { from: 180_001, to: 210_012, spell: (value) => String(value).replace(/^\d{4}/, "$&-") },
  { from: 3000, to: 80_000, spell: isoFromSerial },
  { from: 1e8, to: 5e9, spell: (seconds) => isoFromTime(1000 * seconds) },
  { from: 1e11, to: 5e12, spell: isoFromTime },
];

const anyNumber = (cell: GridCell): number => readNumber(cell, ".") || readNumber(cell, ",");

/** Finds the dates, in the `wanted` columns only if those are given. */
export function findDates(grid: Grid, width: number, wanted?: (column: number) => boolean): DateSource | undefined {
  const sample = sampleOf(grid.rows.filter((row) => row.some((cell) => cell !== undefined && cell !== "")));
  const least = Math.max(2, sample.filter((row) => row.some(isNumber)).length / 2);
  const all = Array.from({ length: width }, (_, column) => column);
  const columns = all.filter(wanted ?? (() => true));
  const top = sample.slice(0, 30);
  const headed = (test: (text: string) => boolean): number[] =>
    columns.filter((column) => top.some((row) => textOf(row[column]).length < 30 && test(textOf(row[column]))));
  const withTime = (column: number, read: (cell: GridCell) => DateParts | undefined): DateSource => {
    const time = all.find(
      (other) =>
        sample.filter((row) => textOf(row[other]) !== "" && splitTime(textOf(row[other])).rest === "").length >= least,
    );
    if (time === undefined) return { columns: [column], read: (row) => read(row[column]) };
    return {
      columns: [column, time],
      read(row) {
        const date = read(row[column]);
        const { seconds, offset } = splitTime(textOf(row[time]));
        return date && { ...date, seconds, offset };
      },
    };
  };

  // Of several columns of dates, the one that varies most dates the rows; the others are such as a day of download.
  const spelled = columns.map((column) =>
    sample.filter((row) => readDate(row[column])).map((row) => textOf(row[column])),
  );
  const variety = spelled.map((texts) => (texts.length >= least ? new Set(texts).size : 0));
  if (variety.some(Boolean)) return withTime(columns[variety.indexOf(Math.max(...variety))], readDate);

  const parts = [
    /^(year|tahun|jahr|annee|ano)$/,
    /^(month|bulan|monat|mois|mes)$/,
    /^(day|hari|tanggal|tag|jour|dia)$/,
  ].map((word) => headed((text) => word.test(simplify(text)))[0]);
  if (parts[0] !== undefined && parts[1] !== undefined) {
    const present = parts.filter((column) => column !== undefined);
    return { columns: present, read: (row) => readDate(present.map((column) => textOf(row[column])).join("-")) };
  }

  const named = wanted ? columns : headed((text) => means(text, "date"));
  for (const column of [...named, ...columns]) {
    const values = sample.map((row) => anyNumber(row[column])).filter((value) => !Number.isNaN(value));
    const form = NUMERIC_FORMS.find(
      ({ from, to }) =>
        values.filter((value) => value >= from && value <= to).length >= Math.max(least, 0.9 * values.length),
    );
    const alone = !all.some((other) => other !== column && sample.filter((row) => isNumber(row[other])).length >= 2);
    if (!form || alone) continue;
    const inRange = (value: number): boolean => value >= form.from && value <= form.to;
    const read = (cell: GridCell): DateParts | undefined =>
      inRange(anyNumber(cell)) ? readDate(form.spell(anyNumber(cell))) : undefined;
    // Without a heading that says so, only a steady march of whole numbers is taken for dates.
    const steady =
      isMonotone(values.filter(inRange)) &&
      values.every(Number.isInteger) &&
      new Set(values).size > 0.9 * values.length;
    if (steady || named.includes(column)) return withTime(column, read);
  }
  return undefined;
}
