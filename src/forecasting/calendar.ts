export const DAY = 86_400_000;
export const isWeekend = (time: number): boolean => [0, 6].includes(new Date(time).getUTCDay());
export const isoDay = (time: number): string => new Date(time).toISOString().slice(0, 10);

/**
 * The dates that follow a series, in its own rhythm: weekdays, every day, weeks or months. Holidays are unknown.
 * Undefined where the series has several values a day, or no rhythm.
 */
export function followingDates(dates: readonly string[], count: number): string[] | undefined {
  const times = dates.slice(-250).map((date) => Date.parse(date.slice(0, 10)));
  const gaps = times.slice(1).map((time, index) => (time - times[index]) / DAY);
  const typical = gaps.sort((a, b) => a - b)[gaps.length >> 1];
  const last = times[times.length - 1];
  if (!(typical >= 1) || last + count * typical * 2 * DAY > Date.UTC(9999, 0)) return undefined;
  const steps = Array.from({ length: count }, (_, index) => index + 1);
  if (typical === 7) return steps.map((step) => isoDay(last + 7 * step * DAY));
  if (typical >= 28) {
    const end = new Date(last);
    const onDay = (months: number, day: number): number =>
      Date.UTC(end.getUTCFullYear(), end.getUTCMonth() + months, day);
    const months = Math.round(typical / 30.4);
    return steps.map((step) =>
      isoDay(end.getUTCDate() > 25 ? onDay(step * months + 1, 0) : onDay(step * months, end.getUTCDate())),
    );
  }
  if (typical > 1) return undefined;
  return daysAfter(isoDay(last), count, times.filter(isWeekend).length > 0.1 * times.length);
}

export function daysAfter(date: string, count: number, weekends: boolean): string[] {
  let time = Date.parse(date);
  return Array.from({ length: count }, () => {
    do time += DAY;
    while (!weekends && isWeekend(time));
    return isoDay(time);
  });
}
