import { ChoiceError } from "./errors.js";
import { excerpt, textOf, type Grid, type GridCell } from "./grid.js";
import type { DecimalMark } from "./options.js";

const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}|[A-Z]{3}|R[Pp]\.?|Rs\.?|RM|R|[Kk]r\.?|S?Fr\.?|zł|Kč|Ft|lei|TL|руб\.?|円|元|원)`;
const NUMBER = new RegExp(
  String.raw`^(\()?([-+])? ?(?:${CURRENCY} ?)?(\()?([-+])? ?(\d[\d.,' ]*?|[.,]\d+)([eE][-+]?\d+)?(?:[.,]-)? ?(?:${CURRENCY}|%)?(\)|-)?$`,
  "u",
);
const GROUPED = {
  ".": /^(?:\d*|[1-9]\d{0,2}(?:(?:[,' ]\d{3})+|(?:,\d{2})+,\d{3}))(?:\.\d*)?$/,
  ",": /^(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d*)?$/,
};

/** The cell's value if `mark` is its decimal mark, else NaN. */
export function readNumber(cell: GridCell, mark: DecimalMark): number {
  if (typeof cell !== "string") return typeof cell === "number" ? cell : NaN;
  if (cell.length > 100) return NaN;
  if (mark === "." && /^-?\d+(?:\.\d+)?$/.test(cell)) return Number(cell);
  const parts = NUMBER.exec(textOf(cell).replace(/[−–]/g, "-").replace(/’/g, "'"));
  if (!parts) return NaN;
  const [, outer, firstSign, inner, secondSign, digits, exponent = "", end] = parts;
  if (!GROUPED[mark].test(digits) || Boolean(outer ?? inner) !== (end === ")")) return NaN;
  const size = Number(
    (mark === "." ? digits.replace(/[,' ]/g, "") : digits.replace(/[.' ]/g, "").replace(",", ".")) + exponent,
  );
  return end || firstSign === "-" || secondSign === "-" ? -size : size;
}

export function isNumber(cell: GridCell): boolean {
  return !Number.isNaN(readNumber(cell, ".")) || !Number.isNaN(readNumber(cell, ","));
}

/** Empty, or a word or sign that stands for no value: null, N/A, ".", "holiday", #DIV/0! */
export function isHole(cell: GridCell): boolean {
  const text = textOf(cell);
  return text.startsWith("#") || !/\p{N}|^[-+]?(inf(inity)?|∞)$/iu.test(text);
}

/** The decimal mark that a cell allows, if it allows just one. */
function markOf(cell: GridCell): DecimalMark | undefined {
  if (typeof cell !== "string" || !/[.,]/.test(cell)) return undefined;
  const [dot, comma] = [!Number.isNaN(readNumber(cell, ".")), !Number.isNaN(readNumber(cell, ","))];
  return dot === comma ? undefined : dot ? "." : ",";
}

/** Decides between 1.234 and 1,234 from the whole column, then from the other columns, and otherwise asks. */
function decideMark(grid: Grid, rows: number[], column: number, name: string): DecimalMark {
  const cells = rows.map((row) => grid.rows[row][column]);
  for (const cell of cells) {
    const mark = markOf(cell);
    if (mark) return mark;
  }
  const doubtful = cells.findIndex((cell) => isNumber(cell) && readNumber(cell, ".") !== readNumber(cell, ","));
  if (doubtful < 0) return ".";

  // 995 beside 1.005 is a thousands mark; 2 beside 1.995 is a decimal one.
  const [dotSpan, commaSpan] = ([".", ","] as const).map((mark) => {
    const sizes = cells.map((cell) => Math.abs(readNumber(cell, mark))).filter((size) => size > 0);
    return sizes.reduce((a, b) => Math.max(a, b)) / sizes.reduce((a, b) => Math.min(a, b));
  });
  if (Math.max(dotSpan / commaSpan, commaSpan / dotSpan) > 30) return dotSpan < commaSpan ? "." : ",";
  const elsewhere = new Set(
    rows
      .slice(0, 500)
      .flatMap((row) => grid.rows[row].map(markOf))
      .filter(Boolean),
  );
  if (elsewhere.size === 1) return elsewhere.has(".") ? "." : ",";
  const [example, place] = [cells[doubtful], grid.place(rows[doubtful])];
  const readings = `${readNumber(example, ".")} (--decimal .) or ${readNumber(example, ",")} (--decimal ,)`;
  // Where commas separate the cells, a comma is seldom the decimal mark.
  if ([",", ""].includes(grid.separator ?? "none") && textOf(example).includes(".")) {
    grid.notes.push(`${excerpt(example)} could be ${readings}; the first is taken.`);
    return ".";
  }
  throw new ChoiceError(
    `the decimal mark of the column "${name}" is ambiguous: ${excerpt(example)} on ${place} could be ${readings}`,
    "decimal",
    [".", ","],
  );
}

/** A column's numbers on the given rows, NaN at its holes. */
export function readNumbers(grid: Grid, rows: number[], column: number, name: string, given?: DecimalMark): number[] {
  const mark = given ?? decideMark(grid, rows, column, name);
  return rows.map((row) => {
    const cell = grid.rows[row][column];
    const value = readNumber(cell, mark);
    if (Number.isFinite(value) || isHole(cell)) return value;
    const cause = markOf(cell)
      ? `does not have "${mark}" as its decimal mark, as ${given ? "--decimal says" : "the cells above it do"}`
      : "is not a finite number";
    throw new Error(`${grid.place(row)}: ${excerpt(cell)} in the column "${name}" ${cause}`);
  });
}
