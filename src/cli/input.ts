/** The flags that turn FILE into returns, which describe, fit and compare share. */
import { basename } from "node:path";
import { logReturns } from "../analysis/returns.js";
import { DATE_ORDERS } from "../reading/options.js";
import { readSeries } from "../files/read-series.js";
import type { Arguments, Flag } from "./command.js";

export const INPUT_FLAGS: Record<string, Flag> = {
  column: { value: "NAME", help: "the column to use, by name or position (default: the close)" },
  returns: { help: "the column holds returns; otherwise prices, and returns are 100·ln(p/p₋₁)" },
  from: { value: "DATE", help: "use only rows from this date on: 2020, 2020-03 or 2020-03-31" },
  to: { value: "DATE", help: "use only rows up to this date" },
  "date-order": { value: "ORDER", help: "dmy, mdy or ymd, where the file leaves it open" },
  decimal: { value: "MARK", help: ". or , where the file leaves it open" },
  "date-column": { value: "NAME", help: "the column of dates, where there are several" },
  sheet: { value: "NAME", help: "the sheet of a workbook, or the object in R data" },
  encoding: { value: "NAME", help: "of a text file that is neither Unicode nor Windows-1252" },
  json: { help: "print JSON" },
};

export interface Input {
  column: string;
  /** Names the data in headings. */
  source: string;
  returns: number[];
  /** Of the returns. */
  dates?: string[];
  /** Of the first and last row used: with prices, the first is the day before the first return. */
  first: string | null;
  last: string | null;
  regressors: number[][];
  dropped: number;
  notes: string[];
}

function dateLimit(input: Arguments, name: string): string | undefined {
  const text = input.text(name);
  const real = text === undefined || (/^\d{4}(-\d\d){0,2}$/.test(text) && new Date(text).toJSON()?.startsWith(text));
  if (!real) throw new Error(`--${name} must be a date such as 2020-03-31, but is "${text}"`);
  return text;
}

export async function readInput(input: Arguments): Promise<Input> {
  const [path, extra] = input.positionals;
  if (path === undefined) throw new Error("name the file to read; --help shows how");
  if (extra !== undefined)
    throw new Error(`expected one file, but "${extra}" follows it; put quotation marks around a name with spaces`);
  const [from, to] = [dateLimit(input, "from"), dateLimit(input, "to")];
  const series = await readSeries(path, {
    column: input.text("column"),
    returns: input.has("returns"),
    regressors: input.all("regressor"),
    dateOrder: input.choice("date-order", DATE_ORDERS),
    decimal: input.choice("decimal", [".", ","]),
    dateColumn: input.text("date-column"),
    sheet: input.text("sheet"),
    encoding: input.text("encoding"),
  });
  const { dates, column } = series;
  const dated = dates.length > 0;
  if ((from || to) && !dated) throw new Error(`${path} has no dates, so --from and --to cannot apply`);
  const start = from ? dates.filter((date) => date < from).length : 0;
  const end = to ? dates.filter((date) => date.slice(0, to.length) <= to).length : series.values.length;
  if (end - start < 2)
    throw new Error(`${path} has under two rows in that date range; it runs from ${dates[0]} to ${dates.at(-1)}`);
  const values = series.values.slice(start, end);
  const firstReturn = input.has("returns") ? start : start + 1;
  return {
    column,
    source: `${basename(path)}, ${column}`,
    returns: input.has("returns") ? values : logReturns(values),
    dates: dated ? dates.slice(firstReturn, end) : undefined,
    first: dates[start] ?? null,
    last: dates[end - 1] ?? null,
    regressors: series.regressors.map((regressor) => regressor.slice(firstReturn, end)),
    dropped: series.dropped,
    notes: series.notes,
  };
}

/** Prints the results after a few lines on the data, as text or as JSON. */
export function print(input: Arguments, data: Input, fields: object, sections: () => string[]): void {
  const { source, column, returns, first, last, dropped, notes } = data;
  if (input.has("json"))
    return console.log(
      JSON.stringify({ format: 1, column, n: returns.length, first, last, dropped, notes, ...fields }, null, 2),
    );
  const heading = `${source}: ${returns.length} returns${first ? `, from rows dated ${first} to ${last}` : ""}`;
  console.log([[heading, ...notes].join("\n"), ...sections()].join("\n\n"));
}
