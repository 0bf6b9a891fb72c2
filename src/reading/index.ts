/** Bytes to series. Nothing in this folder touches a disk, so it runs in a browser too. */
import { quote } from "../numerics/checks.js";
import { UNKNOWN_ENCODING, type MoreDecoders } from "./encoding.js";
import { aboutFile, LIMITS, tooLarge } from "./errors.js";
import { openGrid } from "./formats.js";
import type { Grid } from "./grid.js";
import { checkOptions, type ReadOptions } from "./options.js";
import { toSeries, type Series } from "./series.js";
import { useTable } from "./tables.js";

export { ChoiceError, LIMITS } from "./errors.js";
export type { ReadOptions, Series };

/** Opens a file's bytes as a grid. Whatever goes wrong, there or in `use`, is told with the file's name. */
export async function gridFromBytes<Result>(
  bytes: Uint8Array,
  fileName: string,
  options: ReadOptions,
  use: (grid: Grid) => Result,
  moreDecoders?: MoreDecoders,
): Promise<Result> {
  if (!ArrayBuffer.isView(bytes)) throw new Error(`bytes must be a Uint8Array, but is ${quote(bytes)}`);
  checkOptions(options);
  const notes: string[] = [];
  try {
    if (bytes.length > LIMITS.fileBytes) throw tooLarge("it is", LIMITS.fileBytes);
    // A plain view, as the methods of Node's Buffer are slower and some behave differently.
    const view = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    return use(await openGrid(view, options, notes, moreDecoders));
  } catch (error) {
    const advice = ". The file is not Unicode: if it is not Windows-1252 either, name its code page with --encoding";
    throw aboutFile(fileName, error, notes.includes(UNKNOWN_ENCODING) ? advice : "");
  }
}

/**
 * Reads one series from the bytes of a CSV, TSV, workbook or R data file. The name serves only for messages.
 * @example const { dates, values } = await seriesFromBytes(new Uint8Array(await file.arrayBuffer()), file.name);
 */
export function seriesFromBytes(bytes: Uint8Array, fileName: string, options: ReadOptions = {}): Promise<Series> {
  return gridFromBytes(bytes, fileName, options, (grid) => useTable(grid, options, toSeries));
}
