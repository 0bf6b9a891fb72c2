import { checkKeys, quote } from "../numerics/checks.js";
import type { Decoder } from "../reading/encoding.js";
import { ChoiceError } from "../reading/errors.js";
import type { Grid } from "../reading/grid.js";
import { gridFromBytes } from "../reading/index.js";
import type { Layout } from "../reading/layout.js";
import { checkOptions, type ReadOptions } from "../reading/options.js";
import { toSeries, type Series } from "../reading/series.js";
import { useTable } from "../reading/tables.js";
import { wholeTable, type WholeTable } from "../reading/whole-table.js";
import { readBytes } from "./open.js";
import { noteUse } from "./used-files.js";

export type { ReadOptions, Series, WholeTable };

/** Code pages that no browser knows, such as those of DOS. */
async function rareDecoder(encoding: string): Promise<Decoder | undefined> {
  const { default: iconv } = await import("iconv-lite");
  const decoder = iconv.encodingExists(encoding) ? iconv.getDecoder(encoding) : undefined;
  return decoder && ((piece) => decoder.write(Buffer.from(piece)));
}

async function withGrid<Result>(path: string, options: ReadOptions, use: (grid: Grid) => Result): Promise<Result> {
  if (typeof path !== "string") throw new Error(`path must be a string, but is ${quote(path)}`);
  checkOptions(options);
  const bytes = await readBytes(path);
  noteUse("data", path, bytes);
  return gridFromBytes(bytes, path, options, use, rareDecoder);
}

/** Opens a file and finds its table. Whatever goes wrong, there or in `use`, is told with the file's name. */
export function withTable<Result>(
  path: string,
  options: ReadOptions,
  use: (grid: Grid, layout: Layout, options: ReadOptions) => Result,
): Promise<Result> {
  return withGrid(path, options, (grid) => useTable(grid, options, use));
}

const FLAG = /(?<=[ (])--(column|returns|from|to|date-order|date-column|decimal|sheet|table|ticker|encoding)\b/g;
const optionOf = (flag: string): string => flag.replace(/^--|-(\w)/g, (_, letter: string = "") => letter.toUpperCase());

/** The reader's messages name flags. For a program, notes name options instead, and errors name both. */
async function forPrograms<Result extends { notes: string[] }>(reading: Promise<Result>): Promise<Result> {
  try {
    const result = await reading;
    return {
      ...result,
      notes: result.notes.map((note) => note.replace(FLAG, (flag) => `the option ${optionOf(flag)}`)),
    };
  } catch (error) {
    const { message, cause } = error as Error;
    const options = [...new Set(message.match(FLAG))].map(optionOf);
    if (options.length === 0) throw error;
    const longer = `${message} (in a program: the option ${options.join(" or ")})`;
    throw error instanceof ChoiceError
      ? new ChoiceError(longer, error.option, error.choices, { cause })
      : new Error(longer, { cause });
  }
}

/**
 * Reads one series from a CSV, TSV, workbook or R data file, as people download and save them.
 * @example const { dates, values } = await readSeries("kurs.xlsx", { column: "Kurs Beli" });
 */
export function readSeries(path: string, options: ReadOptions = {}): Promise<Series> {
  return forPrograms(withTable(path, options, toSeries));
}

/**
 * Reads all the columns of any such file, prices or not. Its rows keep their order, and none is dropped for a hole.
 * @example const { numbers, texts } = await readTable("firms.csv");
 */
export async function readTable(
  path: string,
  options: Pick<ReadOptions, "sheet" | "encoding" | "decimal"> = {},
): Promise<WholeTable> {
  checkKeys("readTable options", options, ["sheet", "encoding", "decimal"]);
  return forPrograms(withGrid(path, options, (grid) => wholeTable(grid, options.decimal)));
}
