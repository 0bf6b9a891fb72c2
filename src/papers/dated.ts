/** Series as maps from ISO date to value, in date order: the few operations that the recipes are written in. */
import { log } from "../numerics/elementary.js";
import { isWeekend } from "../forecasting/calendar.js";

export type Dated = Map<string, number>;

export function inOrder(entries: Iterable<[string, number]>): Dated {
  return new Map([...entries].sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0)));
}

export function where(series: Dated, test: (value: number, date: string) => boolean): Dated {
  return new Map([...series].filter(([date, value]) => test(value, date)));
}

export function between(series: Dated, first: string, last: string): Dated {
  return where(series, (_, date) => date >= first && date <= last);
}

export function weekdays(series: Dated): Dated {
  return where(series, (_, date) => !isWeekend(Date.parse(date)));
}

export function transform(series: Dated, change: (value: number) => number): Dated {
  return new Map([...series].map(([date, value]) => [date, change(value)]));
}

/** On the days that both series have. */
export function combine(first: Dated, second: Dated, join: (first: number, second: number) => number): Dated {
  return new Map(
    [...where(first, (_, date) => second.has(date))].map(([date, value]) => [
      date,
      join(value, second.get(date) ?? NaN),
    ]),
  );
}

/** The series on the days of `calendar`, each with its latest value. */
export function carriedForward(series: Dated, calendar: Dated): Dated {
  let latest = NaN;
  const filled = [...inOrder([...calendar, ...series]).keys()].map((date): [string, number] => [
    date,
    (latest = series.get(date) ?? latest),
  ]);
  return new Map(filled.filter(([date]) => calendar.has(date)));
}

export const logRatio = (later: number, earlier: number): number => 100 * log(later / earlier);

export function returnsOf(prices: Dated): Dated {
  const entries = [...prices];
  return new Map(entries.slice(1).map(([date, price], index) => [date, logRatio(price, entries[index][1])]));
}

export function withoutZeros(returns: Dated): Dated {
  return where(returns, (value) => value !== 0);
}

export function demeaned(returns: Dated): Dated {
  const mean = [...returns.values()].reduce((sum, value) => sum + value, 0) / returns.size;
  return transform(returns, (value) => value - mean);
}
