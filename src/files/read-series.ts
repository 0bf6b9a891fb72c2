import { quote } from "../numerics/checks.js";
import type { Decoder } from "../reading/encoding.js";
import type { Grid } from "../reading/grid.js";
import { tableFromBytes } from "../reading/index.js";
import type { Layout } from "../reading/layout.js";
import { checkOptions, type ReadOptions } from "../reading/options.js";
import { toSeries, type Series } from "../reading/series.js";
import { readBytes } from "./open.js";

export type { ReadOptions, Series };

/** Code pages that no browser knows, such as those of DOS. */
async function rareDecoder(encoding: string): Promise<Decoder | undefined> {
  const { default: iconv } = await import("iconv-lite");
  const decoder = iconv.encodingExists(encoding) ? iconv.getDecoder(encoding) : undefined;
  return decoder && ((piece) => decoder.write(Buffer.from(piece)));
}

/** Opens a file and finds its table. Whatever goes wrong, there or in `use`, is told with the file's name. */
export async function withTable<Result>(
  path: string,
  options: ReadOptions,
  use: (grid: Grid, layout: Layout) => Result,
): Promise<Result> {
  if (typeof path !== "string") throw new Error(`path must be a string, but is ${quote(path)}`);
  checkOptions(options);
  return tableFromBytes(await readBytes(path), path, options, use, rareDecoder);
}

/**
 * Reads one series from a CSV, TSV, workbook or R data file, as people download and save them.
 * @example const { dates, values } = await readSeries("kurs.xlsx", { column: "Kurs Beli" });
 */
export function readSeries(path: string, options: ReadOptions = {}): Promise<Series> {
  return withTable(path, options, (grid, layout) => toSeries(grid, layout, options));
}
