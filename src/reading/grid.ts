import { DAY } from "../forecasting/calendar.js";

/** A date that the file itself marks as one, in ISO form. */
export interface TypedDate {
  iso: string;
}

export type GridCell = string | number | TypedDate | undefined;

/** A file's cells, before anything is known of their meaning. */
export interface Grid {
  rows: GridCell[][];
  /** Where a row stands in the file, such as "line 12". */
  place(row: number): string;
  /** The separator, for text files. */
  separator?: string;
  notes: string[];
}

/** A cell as trimmed text. */
export function textOf(cell: GridCell): string {
  if (typeof cell !== "string") return typeof cell === "object" ? cell.iso : String(cell ?? "");
  if (/^[!#-&(-<>-~][ -~]*[!-~]$/.test(cell)) return cell;
  // Invisible marks and full-width digits come with text pasted from the web; ="..." and ' force text in Excel.
  const plain = cell
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/[\p{Cc}\s]+/gu, " ")
    .trim();
  return plain.replace(/^="(.*)"$|^'(.*?)'?$/, "$1$2").trim();
}

/** A cell for a message. */
export function excerpt(cell: GridCell): string {
  const text = textOf(cell);
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

/** The first rows, and an even spread of the rest: enough to tell what each column holds. */
export function sampleOf<Item>(items: readonly Item[]): Item[] {
  const stride = Math.max(1, Math.floor(items.length / 200));
  const chosen = items.slice(0, 60);
  for (let index = 60; index < items.length; index += stride) chosen.push(items[index]);
  return chosen;
}

export function isoFromTime(milliseconds: number): string {
  const date = new Date(Math.round(milliseconds / 1000) * 1000);
  return Number.isNaN(date.getTime()) ? "0000-00-00" : date.toISOString().slice(0, 19);
}

/** Excel counts days from the last but one of 1899. */
export function isoFromSerial(serial: number): string {
  return isoFromTime((serial - 25_569) * DAY);
}

export function isMonotone<Value>(values: readonly Value[]): boolean {
  return (
    values.every((value, index) => index === 0 || value >= values[index - 1]) ||
    values.every((value, index) => index === 0 || value <= values[index - 1])
  );
}
