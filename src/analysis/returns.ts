import { log } from "../numerics/elementary.js";
import { checkSeries, type Numbers } from "../numerics/checks.js";

/**
 * Percent log returns, 100·ln(p/p₋₁): one fewer than the prices.
 * @example logReturns([100, 101, 99.5])
 */
export function logReturns(prices: Numbers): number[] {
  const series = checkSeries("prices", prices, 2);
  const bad = series.findIndex((price) => price <= 0);
  if (bad >= 0) throw new Error(`prices holds ${series[bad]} at index ${bad}; every price must be above 0`);
  const returns: number[] = [];
  for (let day = 1; day < series.length; day++) returns.push(100 * log(series[day] / series[day - 1]));
  return returns;
}
