import { inflateRawSync } from "node:zlib";
import type { CellObject } from "@e965/xlsx";
import { checkSize, isoFromSerial, LimitError, LIMITS, tooLarge, type Grid, type GridCell } from "./grid.js";
import { isNumber } from "./numbers.js";

/** Unpacks each part of a zip against a budget before the library sees it, since declared sizes can lie. */
function checkUnpackedSize(bytes: Buffer): void {
  const end = bytes.lastIndexOf("PK\x05\x06", undefined, "latin1");
  if (end < 0) throw new Error("its end is missing");
  const refusal = tooLarge("it unpacks to", LIMITS.workbookBytes);
  let budget: number = LIMITS.workbookBytes;
  let entry = bytes.readUInt32LE(end + 16);
  for (let left = bytes.readUInt16LE(end + 8); left > 0; left--) {
    const declared = bytes.readUInt32LE(entry + 24);
    if (declared > budget && declared !== 0xffffffff) throw refusal;
    const header = bytes.readUInt32LE(entry + 42);
    const packed = bytes.subarray(header + 30 + bytes.readUInt16LE(header + 26) + bytes.readUInt16LE(header + 28));
    try {
      budget -=
        bytes.readUInt16LE(entry + 10) === 0
          ? bytes.readUInt32LE(entry + 20)
          : inflateRawSync(packed, { maxOutputLength: budget + 1, chunkSize: 1 << 18 }).length;
    } catch (error) {
      throw error instanceof RangeError ? refusal : error;
    }
    if (budget < 0) throw refusal;
    entry += 46 + bytes.readUInt16LE(entry + 28) + bytes.readUInt16LE(entry + 30) + bytes.readUInt16LE(entry + 32);
  }
}

/** The chosen sheet of a workbook, or else the first that holds a column of numbers. */
export async function spreadsheetGrid(source: Buffer | string, wanted?: string): Promise<Grid> {
  const library = await import("@e965/xlsx");
  let book;
  try {
    if (typeof source !== "string" && source[0] === 0x50) checkUnpackedSize(source);
    const options = { dense: true, raw: true, cellNF: true, cellText: false, cellHTML: false, cellFormula: false };
    book = library.read(source, { ...options, type: typeof source === "string" ? "string" : "buffer" });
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
    throw new Error(
      `it has no sheet "${wanted ?? ""}"; its sheets are ${names.map((other) => `"${other}"`).join(", ")}`,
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
