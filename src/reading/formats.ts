import { latin1, utf8 } from "./bytes.js";
import { delimitedGrid } from "./delimited.js";
import { toUtf8, type MoreDecoders } from "./encoding.js";
import type { Grid } from "./grid.js";
import type { ReadOptions } from "./options.js";
import { isRData } from "./r-objects.js";
import { rDataGrid } from "./r-tables.js";
import { spreadsheetGrid } from "./spreadsheet.js";
import { unpack } from "./unpack.js";

/** A file's cells. Its kind is told by its content, since exports often carry the wrong ending. */
export async function openGrid(
  file: Uint8Array,
  { sheet, encoding }: ReadOptions,
  notes: string[],
  moreDecoders?: MoreDecoders,
): Promise<Grid> {
  const bytes = await unpack(file);
  const isWorkbook = ["PK\x03\x04", "\xd0\xcf\x11\xe0"].includes(latin1(bytes, 0, 4));
  if (isWorkbook || isRData(bytes)) {
    if (encoding !== undefined) throw new Error("--encoding applies to text files only");
    return isWorkbook ? spreadsheetGrid(bytes, sheet) : rDataGrid(bytes, sheet);
  }
  const text = utf8(await toUtf8(bytes, notes, encoding, moreDecoders)).replace(/\r\r?\n?/g, "\n");
  if (/^\s*<(\?xml|!doctype|html|table|meta|div|style)/i.test(text)) {
    // Some sites serve a page with one table under the name of a workbook.
    if (/<table/i.test(text)) return spreadsheetGrid(text, sheet);
    throw new Error("it is a web page, not a table; download the data file itself");
  }
  if (/^\s*(\{\s*"|\[\s*[[{])/.test(text)) throw new Error("it is JSON; save the table as CSV or xlsx");
  if (sheet !== undefined) throw new Error("--sheet applies to workbooks and R data only");
  return delimitedGrid(text, notes);
}
