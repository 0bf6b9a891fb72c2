import digamma from "@stdlib/math-base-special-digamma";
import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import erfcx from "@stdlib/math-base-special-erfcx";
import logGamma from "@stdlib/math-base-special-gammaln";
import { integrate } from "./quadrature.js";

export { digamma, logGamma };

export const LOG_TWO_PI: number = Math.log(2 * Math.PI);
/** E|z| and E ln z² of a standard normal z. */
export const NORMAL_MEAN_ABSOLUTE: number = Math.sqrt(2 / Math.PI);
export const NORMAL_MEAN_LOG_SQUARE: number = digamma(0.5) + Math.LN2;

const POWERS_OF_E = Float64Array.from({ length: 8193 }, (_, index) => Math.exp((index - 4096) / 128));

/** e^x to two units in the last place, by a table and a short series. Unlike Math.exp, it is inlined into loops. */
export function exp(x: number): number {
  if (!(x > -32 && x < 32)) return Math.exp(x);
  const index = (x * 128 + 4096.5) | 0;
  const rest = x - (index - 4096) * (1 / 128);
  const square = rest * rest;
  const base = POWERS_OF_E[index];
  return base + base * (rest + square * (1 / 2 + rest * (1 / 6) + square * (1 / 24 + rest * (1 / 120))));
}

export function normalCdf(x: number): number {
  if (!(Math.abs(x) < 0.5)) return 0.5 * erfc(-x * Math.SQRT1_2);
  // The Taylor series is exact to rounding here, where a small skew puts nearly every day, and is much faster.
  const u = -0.5 * x * x;
  const tail = 1 / 1320 + u * (1 / 9360 + u * (1 / 75_600 + u * (1 / 685_440 + u * (1 / 6_894_720))));
  return (
    0.5 + 0.5 * NORMAL_MEAN_ABSOLUTE * x * (1 + u * (1 / 3 + u * (1 / 10 + u * (1 / 42 + u * (1 / 216 + u * tail)))))
  );
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

export function logNormalCdf(x: number): number {
  return x > -20 ? Math.log(normalCdf(x)) : Math.log(0.5 * erfcx(-x * Math.SQRT1_2)) - 0.5 * x * x;
}

/** The chance that a chi-square variable exceeds the statistic. */
export function chiSquareTail(statistic: number, degrees: number): number {
  if (statistic <= 0) return 1;
  const half = degrees / 2;
  const constant = -half * Math.LN2 - logGamma(half);
  const density = (x: number): number => Math.exp(constant + (half - 1) * Math.log(x) - x / 2);
  if (statistic < degrees) return 1 - integrate(density, 0, statistic);
  return integrate(density, statistic, Infinity, { width: Math.sqrt(2 * degrees) });
}

/** ln of the mean of exp(value), without overflow. */
export function logMeanExp(values: readonly number[]): number {
  const largest = values.reduce((best, value) => Math.max(best, value), -Infinity);
  return largest + Math.log(values.reduce((sum, value) => sum + Math.exp(value - largest), 0) / values.length);
}
