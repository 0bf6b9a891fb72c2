import { open } from "node:fs/promises";
import { delimitedGrid } from "../reading/delimited.js";
import { decode } from "../reading/encoding.js";
import { LIMITS, tooLarge, type Grid } from "../reading/grid.js";
import { isRData } from "../reading/r-objects.js";
import { rDataGrid } from "../reading/r-tables.js";
import { spreadsheetGrid } from "../reading/spreadsheet.js";
import { unpack } from "../reading/unpack.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder, not a file",
  EACCES: "there is no permission to read it",
};

async function readBytes(path: string): Promise<Buffer> {
  try {
    const file = await open(path);
    try {
      if ((await file.stat()).size > LIMITS.fileBytes) throw tooLarge("it is", LIMITS.fileBytes);
      // A pipe has no size until it has been read.
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of file.createReadStream({ highWaterMark: 1 << 20, autoClose: false })) {
        if ((size += chunk.length) > LIMITS.fileBytes) throw tooLarge("it is", LIMITS.fileBytes);
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } finally {
      await file.close();
    }
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
    throw cause ? new Error(cause, { cause: error }) : error;
  }
}

/** A file's cells. Its kind is told by its content, since exports often carry the wrong ending. */
export async function openGrid(
  path: string,
  { sheet, encoding }: { sheet?: string; encoding?: string },
): Promise<Grid> {
  const bytes = await unpack(await readBytes(path));
  const isWorkbook = ["504b0304", "d0cf11e0"].includes(bytes.toString("hex", 0, 4));
  if (isWorkbook || isRData(bytes)) {
    if (encoding !== undefined) throw new Error("--encoding applies to text files only");
    return isWorkbook ? spreadsheetGrid(bytes, sheet) : rDataGrid(bytes, sheet);
  }
  const notes: string[] = [];
  const text = await decode(bytes, notes, encoding);
  if (/^\s*<(\?xml|!doctype|html|table|meta|div|style)/i.test(text)) {
    // Some sites serve a page with one table under the name of a workbook.
    if (/<table/i.test(text)) return spreadsheetGrid(text, sheet);
    throw new Error("it is a web page, not a table; download the data file itself");
  }
  if (/^\s*(\{\s*"|\[\s*[[{])/.test(text)) throw new Error("it is JSON; save the table as CSV or xlsx");
  if (sheet !== undefined) throw new Error("--sheet applies to workbooks and R data only");
  return delimitedGrid(text, notes);
}
