import { checkKeys } from "../numerics/checks.js";
import { LOG_TWO_PI } from "../numerics/special.js";
import { sumLogs } from "../numerics/sum-logs.js";
import { defineDistribution, type Distribution } from "./distribution.js";
import type { Kernel, Slopes } from "./kernel.js";

const kernel: Kernel = {
  mean: 0,
  variance: 1,
  draw: (random) => random.normal(),
  logDensity: (x) => -0.5 * (LOG_TWO_PI + x * x),
};

/** Σ z², with one division for two days. */
function sumSquares(residuals: Float64Array, variance: Float64Array): number {
  const half = residuals.length >> 1;
  let sum = residuals.length % 2 === 1 ? residuals[2 * half] ** 2 / variance[2 * half] : 0;
  // @simd
  for (let day = 0; day < half; day++) {
    const first = variance[day];
    const second = variance[day + half];
    sum += (residuals[day] ** 2 * second + residuals[day + half] ** 2 * first) / (first * second);
  }
  return sum;
}

/** Writes the slopes, and returns Σ z². */
function writeSlopes(residuals: Float64Array, variance: Float64Array, { byResidual, byVariance }: Slopes): number {
  let sum = 0;
  // @simd
  for (let day = 0; day < residuals.length; day++) {
    const inverse = 1 / variance[day];
    const pull = residuals[day] * inverse;
    const square = residuals[day] * pull;
    sum += square;
    byResidual[day] = -pull;
    byVariance[day] = 0.5 * inverse * (square - 1);
  }
  return sum;
}

export function normalTotal(
  _shape: number[],
  residuals: Float64Array,
  variance: Float64Array,
  slopes?: Slopes,
): number {
  const squares = slopes ? writeSlopes(residuals, variance, slopes) : sumSquares(residuals, variance);
  return -0.5 * (squares + sumLogs(variance) + residuals.length * LOG_TWO_PI);
}

/**
 * Standard normal errors, the default.
 * @example fit(returns, { variance: garch(), errors: normal() })
 */
export function normal(options: Record<string, never> = {}): Distribution {
  checkKeys("normal options", options, []);
  return defineDistribution({
    name: "normal",
    label: "normal",
    standardised: true,
    parameters: [],
    starts: [[]],
    kernel: () => kernel,
    total: normalTotal,
  });
}
