import { DAY, isoDay } from "../forecasting/calendar.js";
import type { DateParts } from "./dates.js";
import { ChoiceError } from "./errors.js";
import { isMonotone } from "./grid.js";
import { DATE_ORDERS, type DateOrder } from "./options.js";

/** Two-digit years below this are in the 2000s. */
const PIVOT = 50;

/** Midnight UTC of the date, or NaN if there is no such day. */
function dayOf({ numbers, settled, short }: DateParts, order: DateOrder): number {
  if (!settled && order === "ymd" && !short) return NaN;
  const layout = settled ? "ymd" : order;
  const written = numbers[layout.indexOf("y")];
  const year = short ? written + (written < PIVOT ? 2000 : 1900) : written;
  const month = numbers[layout.indexOf("m")];
  const day = numbers[layout.indexOf("d")];
  const time = Date.UTC(year, month - 1, day);
  return year >= 1000 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || time < Date.UTC(year, month))
    ? time
    : NaN;
}

const spanOf = (times: number[]): number =>
  times.reduce((a, b) => Math.max(a, b)) - times.reduce((a, b) => Math.min(a, b));

function chooseDays(dates: DateParts[], cite: (index: number) => string, given?: DateOrder): number[] {
  const orders = given ? [given] : dates.every(({ settled }) => settled) ? (["ymd"] as const) : DATE_ORDERS;
  const all = orders.map((order) => ({ order, days: dates.map((date) => dayOf(date, order)) }));
  let readings = all.filter(({ days }) => !days.some(Number.isNaN));
  if (readings.length === 0) {
    const impossible = dates.findIndex((_, index) => all.every(({ days }) => Number.isNaN(days[index])));
    if (impossible >= 0)
      throw new Error(`${cite(impossible)} is not a real date${given ? ` in the order ${given}` : ""}`);
    const [notDayFirst, notMonthFirst] = all.map(({ days }) => days.findIndex(Number.isNaN));
    throw new Error(
      `its dates mix two orders: ${cite(notMonthFirst)} has the day first, but ${cite(notDayFirst)} the month`,
    );
  }
  const sorted = readings.filter(({ days }) => isMonotone(days));
  if (sorted.length > 0) readings = sorted;
  // Taking the day for a two-digit year, or the reverse, scatters a few weeks over decades.
  const yearFirst = readings.find(({ order }) => order === "ymd");
  if (yearFirst && readings.length > 1) {
    const others = readings.filter((reading) => reading !== yearFirst);
    const ratio = spanOf(yearFirst.days) / Math.min(...others.map(({ days }) => spanOf(days)));
    readings = ratio > 3 ? others : ratio < 1 / 3 ? [yearFirst] : readings;
  }
  const doubtful = dates.findIndex((_, index) => readings.some(({ days }) => days[index] !== readings[0].days[index]));
  if (doubtful < 0) return readings[0].days;
  const choices = readings.map(({ order, days }) => `${isoDay(days[doubtful])} (--date-order ${order})`);
  throw new ChoiceError(
    `the order of day and month is ambiguous: ${cite(doubtful)} could be ${choices.join(" or ")}`,
    "dateOrder",
    readings.map(({ order }) => order),
  );
}

/** ISO dates, with times only where some day has several. The machine's time zone plays no part. */
export function resolveDates(dates: DateParts[], cite: (index: number) => string, given?: DateOrder): string[] {
  const days = chooseDays(dates, cite, given);
  if (!isMonotone(days)) {
    const odd = dates.findIndex(({ settled }) => settled !== dates[0].settled);
    if (odd >= 0)
      throw new Error(
        `its dates are out of order and in two styles (${cite(0)}, ${cite(odd)}), as when a spreadsheet has swapped some days and months`,
      );
    const leap = days.findIndex((day, index) => dates[index].short && Math.abs(day - days[index - 1]) > 90 * 365 * DAY);
    if (leap >= 0)
      throw new Error(
        `the century of ${cite(leap)} is ambiguous: two-digit years are read as 1950 to 2049; write them with four digits`,
      );
  }
  // Daily data stamped at London's midnight and stored in UTC falls at 23:00 of the day before, all summer.
  if (dates.every(({ seconds }) => seconds === 0 || seconds === 82_800) && dates.some(({ seconds }) => seconds === 0)) {
    const shifted = days.map((day, index) => (dates[index].seconds > 0 ? day + DAY : day));
    if (shifted.some((day, index) => day !== days[index]) && new Set(shifted).size === days.length)
      return shifted.map(isoDay);
  }
  const firstTimes = new Map<number, number>();
  const intraday =
    dates.some(({ seconds }) => seconds !== dates[0].seconds) &&
    days.some((day, index) => {
      if (!firstTimes.has(day)) firstTimes.set(day, dates[index].seconds);
      return firstTimes.get(day) !== dates[index].seconds;
    });
  if (!intraday) return days.map(isoDay);
  const fractions = dates.some(({ seconds }) => !Number.isInteger(seconds));
  return dates.map(({ seconds, offset }, index) => {
    const stamp = new Date(days[index] + Math.round(1000 * seconds) - 60_000 * (offset ?? 0)).toISOString();
    return stamp.slice(0, fractions ? 23 : 19) + (offset === undefined ? "" : "Z");
  });
}
