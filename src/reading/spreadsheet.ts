/** The rarest kinds of workbook, through SheetJS: those of Excel 95, of Excel 2003 as XML, and of Numbers. */
import type { CellObject } from "@e965/xlsx";
import { type GridCell } from "./grid.js";
import { PackedGrid } from "./packed-grid.js";
import { styled, styleOf, type NumberStyle, type Sheet } from "./sheets.js";

export async function librarySheets(source: Uint8Array | string): Promise<Sheet[]> {
  const { read } = await import("@e965/xlsx");
  const options = { dense: true, raw: true, cellNF: true, cellText: false, cellHTML: false, cellFormula: false };
  const book = read(source, { ...options, type: typeof source === "string" ? "string" : "array" });
  const styles = new Map<unknown, NumberStyle>();
  const toCell = (cell?: CellObject): GridCell => {
    if (cell?.v === undefined || cell.t === "e") return undefined;
    if (cell.v instanceof Date) return { iso: cell.v.toISOString().slice(0, 19) };
    if (typeof cell.v !== "number") return String(cell.v);
    if (!styles.has(cell.z)) styles.set(cell.z, styleOf(String(cell.z ?? "")));
    return styled(cell.v, styles.get(cell.z) ?? "plain", book.Workbook?.WBProps?.date1904 ?? false);
  };
  return book.SheetNames.flatMap((name, index) => {
    // A chart sheet keeps a copy of the numbers that it draws.
    if (book.Sheets[name]?.["!type"] === "chart") return [];
    const grid = (): PackedGrid => {
      const packed = new PackedGrid();
      const rows: (CellObject | undefined)[][] = book.Sheets[name]?.["!data"] ?? [];
      rows.forEach((cells, row) => packed.add(row, cells?.map(toCell) ?? []));
      return packed;
    };
    return { name, hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden), grid };
  });
}
