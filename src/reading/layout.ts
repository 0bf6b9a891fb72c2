/** Finds the table in a grid: its rows of data, their dates, and its columns' names. */
import { resolveDates } from "./date-column.js";
import { plural } from "./errors.js";
import type { DateOrder } from "./options.js";
import { findDates, type DateSource } from "./date-source.js";
import type { DateParts } from "./dates.js";
import { excerpt, sampleOf, textOf, type Grid, type GridCell } from "./grid.js";
import { means, simplify, type Meaning } from "./headings.js";
import { isHole, isNumber } from "./numbers.js";

export interface Column {
  index: number;
  name: string;
  /** Its text in each header row. */
  headings: string[];
}

export interface Layout {
  /** The grid's rows that hold data, and their dates if the table has any. */
  rows: number[];
  dates?: string[];
  /** The columns of numbers. */
  columns: Column[];
}

const MOST_COLUMNS = 20_000;
const isBlank = (row: GridCell[]): boolean => !row.some(textOf);
/** Groups of digits with marks between, as in a date that could not be read. */
const resemblesDate = (cell: GridCell): boolean =>
  /^\W*\w{1,9}[-/. ]+\w{1,9}[-/., ]+\d\w{1,4}\b|^\d{5,}$/.test(textOf(cell)) && /^\W*\d|\d\D+\d/.test(textOf(cell));

export function findLayout(grid: Grid, options: { dateColumn?: string; dateOrder?: DateOrder }): Layout {
  const width = sampleOf(grid.rows).reduce((widest, row) => Math.max(widest, row.length), 0);
  if (width > MOST_COLUMNS)
    throw new Error(`it has more than the limit of ${MOST_COLUMNS} columns; each row should be one day`);
  const { dateColumn } = options;
  const isWanted = (column: number): boolean =>
    String(column + 1) === dateColumn ||
    grid.rows.slice(0, 100).some((row) => simplify(textOf(row[column])) === simplify(dateColumn ?? ""));
  const source = findDates(grid, width, dateColumn === undefined ? undefined : isWanted);
  if (!source && dateColumn !== undefined) throw new Error(`it has no column "${dateColumn}" that holds dates`);
  const others = Array.from({ length: width }, (_, column) => column).filter(
    (column) => !source?.columns.includes(column),
  );

  const { rows, parts } = source
    ? datedRows(grid, source, others)
    : { rows: undatedRows(grid, others), parts: undefined };
  const sample = sampleOf(rows).map((row) => grid.rows[row]);
  const numeric = others.filter((column) => {
    const filled = sample.map((row) => row[column]).filter((cell) => !isHole(cell));
    return filled.length > 0 && filled.filter(isNumber).length >= filled.length / 2;
  });
  if (numeric.length === 0) throw new Error("it has no column of numbers; each row should hold a date and a price");
  const header = headerRows(grid, rows[0], numeric, source?.columns[0]);
  checkWidths(grid, rows, header);
  if (!source)
    checkNoLostDates(
      grid,
      rows,
      header,
      others.filter((column) => !numeric.includes(column)),
    );
  const cite = (index: number): string =>
    `${excerpt(grid.rows[rows[index]][source?.columns[0] ?? 0])} on ${grid.place(rows[index])}`;
  return { rows, dates: parts && resolveDates(parts, cite, options.dateOrder), columns: nameColumns(header, numeric) };
}

function datedRows(grid: Grid, source: DateSource, others: number[]): { rows: number[]; parts: DateParts[] } {
  const hasNumber = (row: GridCell[]): boolean => others.some((column) => isNumber(row[column]));
  const all = grid.rows.map((row) => source.read(row));
  let first = all.findIndex((date, row) => date && hasNumber(grid.rows[row]));
  if (first < 0) return { rows: [], parts: [] };
  // Leading days without values belong to the table; a date in a title, which a header follows, does not.
  while (all[first - 1] && others.every((column) => isHole(grid.rows[first - 1][column]))) first--;
  const last = all.findLastIndex(Boolean);
  const rows: number[] = [];
  const skipped: number[] = [];
  const above = new Set(grid.rows.slice(0, first).map((row) => row.map(textOf).join()));
  grid.rows.forEach((cells, row) => {
    if (all[row] && row >= first) return void rows.push(row);
    if (all[row] || isBlank(cells)) return;
    const cell = cells[source.columns[0]];
    const inside =
      row > first && row < last && !above.has(cells.map(textOf).join()) && !textOf(cells[0]).startsWith("#");
    if ((inside || resemblesDate(cell)) && hasNumber(cells)) {
      throw new Error(
        `${grid.place(row)} has numbers, but ${textOf(cell) ? `${excerpt(cell)} is not a date` : "no date"}`,
      );
    }
    // Such as a row with another separator, which would otherwise pass for a remark.
    if (row > first && /^\W*\d+[-/.]\w+[-/.]\d+\S*[,;\t| ]\s*[\d"]/.test(textOf(cell)))
      throw new Error(`${grid.place(row)}: ${excerpt(cell)} is not a date`);
    if (row > first) skipped.push(row);
  });
  if (skipped.length > 0)
    grid.notes.push(`Skipped ${plural(skipped.length, "row")} without a date, first on ${grid.place(skipped[0])}.`);
  return { rows, parts: rows.map((row) => all[row] as DateParts) };
}

function undatedRows(grid: Grid, columns: number[]): number[] {
  const sample = sampleOf(grid.rows).filter((row) => row.some(isNumber));
  const wordy = (cell: GridCell): boolean => /\p{L}{5}|^(sum|mean|min|max)/iu.test(textOf(cell));
  const plain = columns.filter((column) => sample.filter((row) => wordy(row[column])).length < sample.length / 2);
  const isData = (row: GridCell[]): boolean => row.some(isNumber) && !plain.some((column) => wordy(row[column]));
  let [first, last] = [grid.rows.findIndex(isData), grid.rows.findLastIndex(isData)];
  if (first < 0) return [];
  // A hole or a spoilt number at either end is data too, and must not pass for a header or a footer.
  const isSpoilt = (row?: GridCell[]): boolean =>
    row?.some((cell) => /^(na|nan|n\/a|null|-?inf(inity)?|[-.]|#\S+|.{0,8}\d[.,]\d+\S{0,3})$/i.test(textOf(cell))) ===
      true && !row.some(isNumber);
  while (isSpoilt(grid.rows[first - 1])) first--;
  while (isSpoilt(grid.rows[last + 1])) last++;
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

/** A table whose dates cannot be read must not pass for one without dates: it might run newest first. */
function checkNoLostDates(grid: Grid, rows: number[], header: GridCell[][], textColumns: number[]): void {
  for (const column of textColumns) {
    const cell = grid.rows[rows[0]][column];
    if (isHole(cell) || !(resemblesDate(cell) || header.some((row) => means(textOf(row[column]), "date")))) continue;
    throw new Error(
      `${grid.place(rows[0])}: ${excerpt(cell)} is not a date that can be read; write dates as 2024-12-31`,
    );
  }
}

/** The header rows above the data, the one that names the columns first. */
function headerRows(grid: Grid, first: number, numeric: number[], dateColumn?: number): GridCell[][] {
  const above = grid.rows.slice(Math.max(0, first - 30), first).reverse();
  const block = above.slice(
    Math.max(
      0,
      above.findIndex((row) => !isBlank(row)),
    ),
  );
  const end = block.findIndex(isBlank);
  const telling: Meaning[] = ["close", "price", "range", "returns"];
  const score = (row: GridCell[]): number => {
    const texts = numeric.map((column) => textOf(row[column])).filter(Boolean);
    const known = texts.some((text) => text.length < 20 && telling.some((meaning) => means(text, meaning)));
    return (
      texts.length && 2 * new Set(texts).size + Number(known) + Number(means(textOf(row[dateColumn ?? -1]), "date")) / 2
    );
  };
  return block
    .slice(0, end < 0 ? undefined : end)
    .filter(score)
    .sort((a, b) => score(b) - score(a));
}

/** A row with cells to spare has had a value split, as by an unquoted comma, so its columns are not where they seem. */
function checkWidths(grid: Grid, rows: number[], header: GridCell[][]): void {
  if (grid.separator === undefined) return;
  const filled = (row: GridCell[]): number => row.findLastIndex(textOf) + 1;
  const lengths = sampleOf(rows)
    .map((row) => grid.rows[row].length)
    .sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1];
  const width = header.length > 0 ? Math.max(...header.map((row) => row.length)) : usual;
  const spaced = grid.separator.startsWith(" ");
  const odd = rows.find((row) => {
    const cells = grid.rows[row];
    if (spaced) return cells.length !== width && cells.length > 1;
    return cells.length > width && filled(cells) > width && (cells.length > usual || cells.slice(width).some(isNumber));
  });
  if (odd === undefined) return;
  const cause = spaced
    ? "cells that are empty or hold spaces need a separator such as a comma"
    : `a value that holds "${grid.separator}" must be in quotation marks`;
  throw new Error(
    `${grid.place(odd)} has ${filled(grid.rows[odd])} cells, but the ${header.length > 0 ? "header has" : "others have"} ${width}; ${cause}`,
  );
}

function nameColumns(header: GridCell[][], numeric: number[]): Column[] {
  // A title or ticker that runs across every column tells none of them apart.
  const telling = header.filter(
    (row, rank) => rank === 0 || numeric.length === 1 || new Set(numeric.map((column) => textOf(row[column]))).size > 1,
  );
  const headings = numeric.map((column) => telling.map((row) => textOf(row[column])));
  const repeats = (names: string[]): ((position: number) => boolean) => {
    const counts = new Map<string, number>();
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
    return (position) => counts.get(names[position]) !== 1;
  };
  const shortRepeats = repeats(headings.map(([name]) => name));
  const names = headings.map((texts, position) =>
    shortRepeats(position) || !texts[0] ? texts.join(" ").trim() : texts[0],
  );
  const longRepeats = repeats(names);
  return numeric.map((index, position) => {
    const name =
      names[position] === ""
        ? `column ${index + 1}`
        : longRepeats(position)
          ? `${names[position]} (column ${index + 1})`
          : names[position];
    return { index, name, headings: headings[position].filter(Boolean) };
  });
}
