import { exp } from "../numerics/elementary.js";
import { LOG_TWO_PI, logNormalCdf, NORMAL_MEAN_ABSOLUTE, normalCdf } from "../numerics/special.js";
import { sumLogs } from "../numerics/sum-logs.js";
import { defineDistribution, isStandardised, type Distribution, type FormOptions } from "./distribution.js";
import type { Slopes, SummingKernel } from "./kernel.js";
import { normal } from "./normal.js";
import { totalOf } from "./total.js";

function sumLogDensities(skew: number, points: Float64Array, slopes?: Slopes): number {
  const daily = slopes?.dailyByShape?.[0];
  let sum = -0.5 * LOG_TWO_PI * points.length;
  let bySkew = 0;
  for (let day = 0; day < points.length; day++) {
    const x = points[day];
    const tilted = skew * x;
    // Φ = cdf · exp(logPart): only far in its tail does it need a logarithm.
    const logPart = tilted > -20 ? 0 : logNormalCdf(tilted);
    const cdf = tilted > -20 ? normalCdf(tilted) : 1;
    points[day] = 2 * cdf;
    sum += logPart - 0.5 * x * x;
    if (!slopes) continue;
    const hazard = exp(-0.5 * (LOG_TWO_PI + tilted * tilted) - logPart) / cdf;
    slopes.byResidual[day] = skew * hazard - x;
    bySkew += x * hazard;
    if (daily) daily[day] = x * hazard;
  }
  if (slopes) slopes.byShape[0] = bySkew;
  return sum + sumLogs(points);
}

function kernel([skew]: number[]): SummingKernel {
  const norm = Math.sqrt(1 + skew * skew);
  const mean = (NORMAL_MEAN_ABSOLUTE * skew) / norm;
  const meanSlope = NORMAL_MEAN_ABSOLUTE / (norm * norm * norm);
  return {
    mean,
    variance: 1 - mean * mean,
    meanSlopes: [meanSlope],
    varianceSlopes: [-2 * mean * meanSlope],
    draw: (random) => (skew * Math.abs(random.normal()) + random.normal()) / norm,
    logDensity: (x) => Math.LN2 + logNormalCdf(skew * x) - 0.5 * (LOG_TWO_PI + x * x),
    sum: (points, slopes) => sumLogDensities(skew, points, slopes),
  };
}

/**
 * Azzalini's skew-normal, from the density 2 φ(x) Φ(skew·x).
 * @example fit(returns, { variance: garch(), errors: skewNormal() }).params.skew
 */
export function skewNormal(options: FormOptions = {}): Distribution {
  const standardised = isStandardised("skewNormal", options);
  return defineDistribution({
    name: "skew-normal",
    label: "skew-normal",
    standardised,
    parameters: [{ name: "skew", lower: -30, upper: 30, valid: [-1000, 1000] }],
    // Once standardised, the likelihood is flat at 0 and may have a maximum on each side of it.
    starts: standardised ? [[-1], [1]] : [[0]],
    nested: { errors: normal(), at: { skew: 0 } },
    kernel,
    total: totalOf(kernel, standardised),
  });
}
