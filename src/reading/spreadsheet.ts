import type { CellObject } from "@e965/xlsx";
import { checkSize, ChoiceError, LimitError, LIMITS } from "./errors.js";
import { isoFromSerial, type Grid, type GridCell } from "./grid.js";
import { isNumber } from "./numbers.js";
import { Zip } from "./zip.js";

/** Unpacks each part of a zip against a budget before the library sees it. */
async function checkUnpackedSize(bytes: Uint8Array): Promise<void> {
  const zip = new Zip(bytes);
  for (const name of zip.names) await zip.read(name, LIMITS.workbookBytes);
}

/** The chosen sheet of a workbook, or else the first that holds a column of numbers. */
export async function spreadsheetGrid(source: Uint8Array | string, wanted?: string): Promise<Grid> {
  const library = await import("@e965/xlsx");
  let book;
  try {
    if (typeof source !== "string" && source[0] === 0x50) await checkUnpackedSize(source);
    const options = { dense: true, raw: true, cellNF: true, cellText: false, cellHTML: false, cellFormula: false };
    book = library.read(source, { ...options, type: typeof source === "string" ? "string" : "array" });
  } catch (error) {
    if (error instanceof LimitError) throw error;
    throw new Error(`it is not a readable workbook (${(error as Error).message})`, { cause: error });
  }
  const { SheetNames: names, Sheets: sheets } = book;
  const cellsOf = (name: string): (CellObject | undefined)[][] => sheets[name]?.["!data"] ?? [];
  const numericRows = (name: string): number =>
    cellsOf(name)
      .slice(0, 200)
      .filter((row) => row?.some((cell) => isNumber(String(cell?.v)))).length;
  const fullest = Math.min(20, Math.max(...names.map(numericRows)));
  const name =
    wanted === undefined
      ? names.find((other) => numericRows(other) >= fullest)
      : names.find((other) => other.trim().toLowerCase() === wanted.trim().toLowerCase());
  if (name === undefined)
    throw new ChoiceError(
      `it has no sheet "${wanted ?? ""}"; its sheets are ${names.map((other) => `"${other}"`).join(", ")}`,
      "sheet",
      names,
    );

  const cells = cellsOf(name);
  checkSize(
    cells.length,
    cells.reduce((sum, row) => sum + (row?.length ?? 0), 0),
  );
  const epoch = book.Workbook?.WBProps?.date1904 ? 1462 : 0;
  const dateFormats = new Map<unknown, boolean>();
  const toCell = (cell?: CellObject): GridCell => {
    if (cell?.v === undefined || cell.t === "e") return undefined;
    if (cell.v instanceof Date) return { iso: cell.v.toISOString().slice(0, 19) };
    if (typeof cell.v !== "number") return String(cell.v);
    if (!dateFormats.has(cell.z)) dateFormats.set(cell.z, typeof cell.z === "string" && library.SSF.is_date(cell.z));
    if (dateFormats.get(cell.z))
      return cell.v < 1 ? isoFromSerial(cell.v).slice(11) : { iso: isoFromSerial(cell.v + epoch) };
    // As the sheet shows it, and as its CSV export would have it.
    return String(cell.z).endsWith("%") ? `${(100 * cell.v).toExponential(14)}%` : cell.v;
  };
  const notes =
    names.length > 1 && wanted === undefined
      ? [`Read the sheet "${name}" of ${names.length}; --sheet chooses another.`]
      : [];
  return { rows: Array.from(cells, (row) => Array.from(row ?? [], toCell)), place: (row) => `line ${row + 1}`, notes };
}
