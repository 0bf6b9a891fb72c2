import Papa from "papaparse";
import { readDate, splitTime } from "./dates.js";
import { checkSize, LIMITS } from "./errors.js";
import { isMonotone, sampleOf, type Grid } from "./grid.js";
import { isNumber } from "./numbers.js";

/** In order of precedence: a comma comes late, as it may be a decimal mark. The last two are runs of spaces. */
const SEPARATORS = ["\t", ";", "|", ",", "  ", " "];
/** Splits nothing, for a file of one column. */
const NONE = "\u001f";

function split(text: string, separator: string): Papa.ParseResult<string[]> {
  if (separator.startsWith(" ")) {
    return split(
      text
        .replace(/^ +| +$/gm, "")
        .replace(separator === " " ? /("[^"\n]*")| +/g : /("[^"\n]*")| {2,}/g, (_, quoted) => quoted ?? "\t"),
      "\t",
    );
  }
  // Padding before an opening quote would hide it from the parser.
  const tight = text.includes(' "') ? text.replace(new RegExp(`(^|[${separator}]) +"`, "gm"), '$1"') : text;
  return Papa.parse<string[]>(tight, { delimiter: separator, newline: "\n" });
}

function chooseSeparator(text: string): string {
  const head = text
    .slice(0, 30_000)
    .split("\n")
    .filter((line) => line.trim() !== "");
  const lines = sampleOf(head).filter((line) => /\d/.test(line));
  const isValue = (cell: string): boolean =>
    isNumber(cell) || readDate(cell) !== undefined || splitTime(cell).rest === "";
  const [best] = [...SEPARATORS, NONE]
    .filter((separator) => separator === NONE || lines.some((line) => line.includes(separator)))
    .map((separator) => {
      // A line counts by the share of its digits that end up in whole dates and numbers.
      const shares = lines.map((line) => {
        const cells = split(line, separator).data[0] ?? [];
        const digits = (parts: string[]): number => parts.join("").replace(/\D/g, "").length;
        if (cells.length < 2 && separator !== NONE) return 0;
        return digits(cells.filter(isValue)) / digits([line]);
      });
      const score = shares.reduce((sum, share) => sum + share, 0) / lines.length;
      // A header with as many names as the rows have cells speaks for a separator, even if the cells are unreadable.
      const widths = [head[0], head[head.length >> 1]].map((line) => split(line ?? "", separator).data[0]?.length);
      const headed = widths[0] > 1 && widths[0] === widths[1] && !/\d/.test(head[0]) && !separator.startsWith(" ");
      const whole = separator === NONE && score > 0.8 && !splitsAtComma(head, lines);
      return {
        separator,
        score: whole ? 3 : score + (headed ? 1 : 0) - 0.02 * [...SEPARATORS, NONE].indexOf(separator),
      };
    })
    .sort((a, b) => b.score - a.score);
  return best.separator;
}

/** Lines such as 12,5 may be one number or two. They are two under a header of two names, or after a date or a count. */
function splitsAtComma(head: string[], lines: string[]): boolean {
  const data = lines.filter(isNumber);
  const header = head[head.indexOf(data[0]) - 1] ?? "";
  const firsts = data.slice(0, 20).map((line) => Number(line.split(",")[0]));
  const counting =
    firsts.every((value, index) => index === 0 || Math.abs(value - firsts[index - 1]) >= 1) &&
    firsts.length > 2 &&
    isMonotone(firsts);
  return data.every((line) => /^[^"]*,/.test(line)) && (/^[^"]*,|","/.test(header) || (header === "" && counting));
}

function count(text: string, mark: string, most: number): number {
  let found = 0;
  for (let at = text.indexOf(mark); at >= 0 && found <= most; at = text.indexOf(mark, at + 1)) found++;
  return found;
}

export function delimitedGrid(source: string, notes: string[]): Grid {
  if (!/\p{N}/u.test(source)) throw new Error(/[^\s,;]/.test(source) ? "it has no rows of numbers" : "it is empty");
  const lines = count(source, "\n", LIMITS.rows);
  checkSize(lines, 0);
  const declared = /^"?sep=(.)"?[^\w\n]*\n/i.exec(source);
  const text = declared ? source.slice(declared[0].length - 1) : source;
  const separator = declared && SEPARATORS.includes(declared[1]) ? declared[1] : chooseSeparator(text);
  if (!separator.startsWith(" ")) checkSize(lines, lines + count(text, separator, LIMITS.cells));
  const { data: rows, errors } = split(text, separator);
  const place = (row: number): string => {
    let line = row + 1;
    // A quoted cell may hold line breaks.
    if (rows.length <= lines) for (const cells of rows.slice(0, row)) line += count(cells.join(""), "\n", Infinity);
    return `line ${line}`;
  };
  const broken = errors.find(({ type }) => type === "Quotes");
  if (broken) throw new Error(`${place(broken.row ?? 0)} has a quotation mark that is not closed where its cell ends`);
  return { rows, place, separator: separator === NONE ? "" : separator, notes };
}
